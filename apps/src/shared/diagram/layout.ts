import type { Hold, Leg, State, Train } from "../model/ledger";
import { type Place, type Rulebook, stationsOf } from "../model/rulebook";

/** The keys of a rulebook that only the diagram reads. */
export type DrawnBook = Omit<Rulebook, "branches"> & {
  doubleTrack?: boolean;
  branches?: { from?: string; to?: string; places?: Place[] }[];
};

/** The least room for a station and its section. A longer line scrolls. */
const LEAST_PITCH = 108;
/** Trains that find no room in so many rows all share the next, which is never drawn. */
const MOST_ROWS = 3;
const MARGIN = 78;
export const CHIP = { width: 64, height: 20 };
export const ROW = CHIP.height + 2;

export interface Point {
  place: Place;
  x: number;
}

export interface Station extends Point {
  /** Track names from top to bottom. A station whose tracks are not listed has one, without a name. */
  tracks: string[];
}

export interface Section {
  from: Point;
  to: Point;
  halts: { name: string; x: number }[];
}

/** A branch, in a lane under the main line. Its first stop is its junction, and so is its last if it joins again. */
export interface Spur {
  lane: number;
  stops: Point[];
}

export interface Layout {
  width: number;
  pitch: number;
  /** Half the width of a station. */
  reach: number;
  double: boolean;
  stations: Station[];
  sections: Section[];
  spurs: Spur[];
}

/** Spaces the stations evenly, in the order that odd trains pass them. It is a diagram, not a map. */
export function layoutOf(book: DrawnBook, room: number): Layout {
  const places = stationsOf(book);
  const gaps = Math.max(1, places.length - 1);
  const pitch = Math.max(LEAST_PITCH, (room - 2 * MARGIN) / gaps);
  const reach = Math.min(62, Math.round(pitch / 5));
  const stations = places.map((place, at) => {
    const tracks = Object.keys(place.tracks ?? {});
    return { place, x: Math.round(MARGIN + at * pitch), tracks: tracks.length > 0 ? tracks : [""] };
  });
  const sections = stations.flatMap((from, at) => {
    const to = stations[at + 1];
    if (!to) return [];
    const between = book.places.slice(book.places.indexOf(from.place) + 1, book.places.indexOf(to.place));
    const step = (pitch - 2 * reach) / (between.length + 1);
    return { from, to, halts: between.map(({ name }, n) => ({ name, x: from.x + reach + (n + 1) * step })) };
  });
  const width = Math.floor(2 * MARGIN + gaps * pitch);
  const spurs = spursOf(book, stations, Math.min(170, pitch * 0.8), width);
  return { width, pitch, reach, double: Boolean(book.doubleTrack), stations, sections, spurs };
}

/** Lays each branch to the right of its junction, or else to the left, in the first lane that has room. */
function spursOf({ branches }: DrawnBook, stations: Station[], step: number, width: number): Spur[] {
  const spurs: Spur[] = [];
  const span = (stops: Point[]) =>
    [Math.min(...stops.map(({ x }) => x)), Math.max(...stops.map(({ x }) => x))] as const;
  const fits = (stops: Point[], lane: number) => {
    const [left, right] = span(stops);
    return spurs.every((spur) => spur.lane !== lane || span(spur.stops)[0] >= right || span(spur.stops)[1] <= left);
  };

  for (const branch of branches ?? []) {
    const [start, end] = [branch.from, branch.to].map((name) => pointOf(stations, name));
    if (!start) continue;
    const places = (branch.places ?? []).filter(({ halt }) => !halt);
    const laid = (by: number) => [start, ...places.map((place, at) => ({ place, x: start.x + (at + 1) * by }))];
    const room = Math.max(start.x, width - start.x) - CHIP.width / 2;
    const by = Math.min(step, room / places.length);
    const ways = end
      ? [[...laid((end.x - start.x) / (places.length + 1)), end]]
      : [laid(by), laid(-by)].filter((stops) => span(stops)[0] > 0 && span(stops)[1] < width);
    let lane = 0;
    while (lane < spurs.length && !ways.some((stops) => fits(stops, lane))) lane++;
    spurs.push({ lane, stops: ways.find((stops) => fits(stops, lane)) ?? laid(by) });
  }
  return spurs;
}

const pointOf = (points: Point[], name: string | undefined) => points.find(({ place }) => place.name === name);

export function liesIn(leg: Leg | undefined, { from, to }: Pick<Section, "from" | "to">): boolean {
  return [from, to].every(({ place }) => place.name === leg?.from || place.name === leg?.to);
}

/** Which line of a double track a leg uses: 1 is the lower, on which odd trains keep right. Single track is 0. */
export function sideOf({ double, stations }: Layout, leg: Leg | undefined): number {
  const [from, to] = [pointOf(stations, leg?.from), pointOf(stations, leg?.to)];
  return double && from && to ? Math.sign(to.x - from.x) : 0;
}

/** The trains' holds, and each section that is closed for works as a hold of no train. */
export function claimsOf({ holds, possessions }: State): Hold[] {
  const works = Object.values(possessions).flatMap(({ legs, status }) =>
    legs.map((leg) => ({ train: "", leg, status: status === "pending" ? "works-pending" : "works" })),
  );
  return [...Object.values(holds).filter(({ train }) => train), ...works];
}

/** The sections of the main line that lie in a block whose interlocking has failed. */
export function failedSections({ stations, sections }: Layout, { failed }: State): Section[] {
  const ends = Object.values(failed).map(({ from, to }) => [from, to].map((name) => pointOf(stations, name)?.x ?? NaN));
  return sections.filter(({ from, to }) => ends.some((xs) => Math.min(...xs) <= from.x && to.x <= Math.max(...xs)));
}

export const lookOf = (hold: Hold) => (hold.contested ? "contested" : hold.status);

export interface Placed {
  train: Train;
  x: number;
  row: number;
  /** The lane of its branch, if it is on one. */
  lane?: number;
  /** 1 where it points right. */
  heading: number;
}

/** Where each train that has a position is drawn, with a row of its own where it would cover another. */
export function placeTrains({ stations, spurs, reach }: Layout, trains: Train[]): Placed[] {
  const ways: { stops: Point[]; lane?: number }[] = [{ stops: stations }, ...spurs];
  const rows = Array.from({ length: MOST_ROWS + 1 }, (): Placed[] => []);
  for (const train of trains) {
    const { place, leg, atSignal } = train.position ?? {};
    const ends = [place ?? leg?.from, place ?? leg?.to];
    // A branch that joins the line again has both its ends on the main line too.
    const way = ways[place ? "find" : "findLast"](({ stops }) => ends.every((name) => pointOf(stops, name)));
    if (!way) continue;
    const [from = 0, to = 0] = ends.map((name) => pointOf(way.stops, name)?.x);
    const short = way.lane === undefined ? reach + CHIP.width / 2 : CHIP.width / 2;
    const x = atSignal ? to - Math.sign(to - from) * short : (from + to) / 2;
    const near = (other: Placed) => other.lane === way.lane && Math.abs(other.x - x) < CHIP.width + 4;
    let row = 0;
    while (row < MOST_ROWS && rows[row]?.some(near)) row++;
    const heading = Math.sign(to - from) || (train.direction === "odd" ? 1 : -1);
    rows[row]?.push({ train, x, row, lane: way.lane, heading });
  }
  return rows.flat();
}
