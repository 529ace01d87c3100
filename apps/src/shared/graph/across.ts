/** Where each place, track and signal lies across the graph. */

import type { Place, Rulebook } from "../model/rulebook";
import type { Mark } from "./model";

const WIDEST_HALF = 16;

export interface Station {
  name: string;
  x: number;
  halt: boolean;
  /** From the middle to each dashed border. A halt has none. */
  half: number;
  tracks: { name: string; x: number }[];
}

type Spot = Pick<Mark, "place" | "from" | "signal" | "chainage" | "track">;

function metresOf(chainage: string | undefined): number | undefined {
  const parts = chainage?.match(/^(\d+)\+(\d+)$/);
  return parts ? Number(parts[1]) * 100 + Number(parts[2]) : undefined;
}

/** The value at x of the straight line through the nearest two of some points, which are in the order of x. */
function along(points: [number, number][], x: number): number | undefined {
  const beyond = points.findIndex(([at]) => at >= x);
  const right = Math.max(1, beyond < 0 ? points.length - 1 : beyond);
  const [a, b] = [points[right - 1], points[right]];
  return a && b && a[0] !== b[0] ? a[1] + ((x - a[0]) / (b[0] - a[0])) * (b[1] - a[1]) : undefined;
}

/** Each place's share of the way, by chainage. Those without one are spread evenly, and all are if it turns round. */
export function sharesOf(places: Place[]): number[] {
  const known = places.flatMap(({ chainage }, index): [number, number][] => {
    const metres = metresOf(chainage);
    return metres === undefined ? [] : [[index, metres]];
  });
  const raw = places.map((_, index) => along(known, index) ?? index);
  const [first = 0, last = 1] = [raw[0], raw.at(-1)];
  const shares = raw.map((value) => (value - first) / (last - first));
  const rising = shares.every((share, index) => share > (shares[index - 1] ?? -1));
  return rising ? shares : places.map((_, index) => index / Math.max(1, places.length - 1));
}

export class Across {
  readonly stations: Station[];
  private readonly byName = new Map<string, Station>();
  /** The place of the main line at which each place of a branch is drawn. */
  private readonly junctions = new Map<string, string>();
  private readonly chainages: [number, number][];

  constructor(book: Rulebook, left: number, right: number) {
    const xs = sharesOf(book.places).map((share) => left + share * (right - left));
    const stops = xs.filter((_, index) => !book.places[index]?.halt);
    const closest = Math.min(...stops.slice(1).map((x, index) => x - (stops[index] ?? 0)));
    this.stations = book.places.map(({ name, halt = false, tracks }, index) => {
      const [x, half] = [xs[index] ?? left, halt ? 0 : Math.min(WIDEST_HALF, closest * 0.3)];
      const names = halt ? [] : Object.keys(tracks ?? {});
      const trackX = (order: number) => x - half + ((order + 1) * 2 * half) / (names.length + 1);
      return { name, x, halt, half, tracks: names.map((track, order) => ({ name: track, x: trackX(order) })) };
    });
    for (const station of this.stations) this.byName.set(station.name, station);
    for (const branch of (book.branches ?? []) as { from?: string; places?: Place[] }[]) {
      const junction = this.junctions.get(branch.from ?? "") ?? branch.from ?? "";
      for (const { name } of branch.places ?? []) this.junctions.set(name, junction);
    }
    this.chainages = book.places
      .flatMap(({ chainage }, index): [number, number][] => {
        const metres = metresOf(chainage);
        return metres === undefined ? [] : [[metres, xs[index] ?? left]];
      })
      .sort(([a], [b]) => a - b);
  }

  onBranch(place: string | undefined): boolean {
    return this.junctions.has(place ?? "");
  }

  station(place: string | undefined): Station | undefined {
    return this.byName.get(this.junctions.get(place ?? "") ?? place ?? "");
  }

  /** The x of a track, a signal or a chainage. With `between`, a spot that has only its two places lies midway. */
  x({ place, from, signal, chainage, track }: Spot, between = false): number | undefined {
    const [station, behind] = [this.station(place), this.station(from)];
    if (!station) return undefined;
    const midway = (station.x + (behind ?? station).x) / 2;
    if (chainage) {
      const [first = station, last = station] = [this.stations[0], this.stations.at(-1)];
      return Math.min(last.x, Math.max(first.x, along(this.chainages, metresOf(chainage) ?? 0) ?? midway));
    }
    if (signal) return station.x + Math.sign((behind ?? station).x - station.x) * station.half;
    if (between) return midway;
    return (!this.onBranch(place) && station.tracks.find(({ name }) => name === track)?.x) || station.x;
  }
}
