/** A day's marks as geometry: x in pixels, and t in milliseconds, so that panning and zooming build nothing anew. */

import type { Across } from "./across";
import type { Mark, Timetable } from "./model";

export type Colour = "passenger" | "freight" | "other";

export interface Point {
  x: number;
  t: number;
}

/** An unbroken part of a train's line. */
export interface Stroke {
  train: string;
  colour: Colour;
  points: Point[];
  /** How it was left: standing, or heading for an x. It has neither once it is over. */
  standing?: boolean;
  heading?: number;
}

/** A mark with its place on the paper. A permit's arrow begins at its tail. */
export interface Placed extends Point {
  mark: Mark;
  tail?: number;
  /** 1 if its train runs to the right, and otherwise -1. */
  way: number;
}

export interface Scene {
  strokes: Stroke[];
  /** Both are in the order of time. */
  placed: Placed[];
  notes: Placed[];
}

const colourOf = (kind: string | undefined): Colour => (kind === "passenger" || kind === "freight" ? kind : "other");
const POINTS = ["position", "departure", "arrival", "stop"];

/** Joins each train's reports into its line. */
class Pen {
  readonly strokes: Stroke[] = [];
  private readonly latest = new Map<string, Stroke>();
  private readonly permitted = new Map<string, number>();

  constructor(private readonly kinds: Map<string, string>) {}

  at = (train = "") => this.latest.get(train)?.points.at(-1);

  permit({ train = "", lineClear, status }: Mark, t: number) {
    if (!lineClear && status !== "pending") this.permitted.set(train, t);
  }

  lift({ train = "" }: Mark, t: number) {
    const [stroke, last] = [this.latest.get(train), this.at(train)];
    if (stroke?.standing && last) stroke.points.push({ x: last.x, t: Math.max(t, last.t) });
    if (stroke) Object.assign(stroke, { standing: false, heading: undefined });
    this.latest.delete(train);
  }

  draw(mark: Mark, { x, t }: Point, heading: number | undefined, stays: boolean) {
    const { train = "" } = mark;
    if (mark.kind === "position") this.lift(mark, t);
    const stroke = this.latest.get(train) ?? this.begin(train);
    const last = stroke.points.at(-1);
    // With no report of its departure, a train is drawn as leaving when it was permitted to.
    const left = this.permitted.get(train) ?? 0;
    if (last && stroke.heading === undefined && mark.kind !== "departure" && left > last.t && left < t) {
      stroke.points.push({ x: last.x, t: left });
    }
    stroke.points.push({ x, t: Math.max(t, last?.t ?? t) });
    stroke.colour = colourOf(mark.trainKind ?? this.kinds.get(train));
    Object.assign(stroke, { heading, standing: stays && heading === undefined && mark.kind !== "departure" });
  }

  private begin(train: string): Stroke {
    const stroke: Stroke = { train, colour: "other", points: [] };
    this.strokes.push(stroke);
    this.latest.set(train, stroke);
    return stroke;
  }
}

/** `stays` is false on a line where trains move on without a word, so that silence does not mean standing. */
export function sceneOf(marks: Mark[], across: Across, timetable: Timetable | undefined, stays: boolean): Scene {
  const pen = new Pen(new Map(timetable?.trains.map(({ number, kind }) => [number, kind])));
  const placed: Placed[] = [];
  const notes: Placed[] = [];
  for (const mark of marks) {
    const t = Date.parse(mark.at);
    if (mark.kind === "note") notes.push({ mark, t, x: 0, way: 1 });
    if (mark.kind === "end") pen.lift(mark, t);
    const x = across.x(mark, mark.kind === "position" && !!mark.from);
    if (x === undefined) continue;
    const [before, heading] = [pen.at(mark.train)?.x, across.station(mark.towards)?.x];
    const tail = mark.kind === "permit" ? tailOf(across.station(mark.from)?.x ?? x, x, before) : undefined;
    const way = Math.sign(heading === undefined ? x - (tail ?? before ?? x) : heading - x) || 1;
    placed.push({ mark, x, t, tail, way });
    if (mark.void) continue;
    if (mark.kind === "permit") pen.permit(mark, t);
    if (POINTS.includes(mark.kind)) pen.draw(mark, { x, t }, heading, stays);
  }
  const byTime = (a: Point, b: Point) => a.t - b.t;
  return { strokes: pen.strokes, placed: placed.sort(byTime), notes: notes.sort(byTime) };
}

/** An arrow begins where its train is, if that is already on the way. */
function tailOf(from: number, to: number, train: number | undefined): number {
  return train !== undefined && (train - from) * (to - train) > 0 ? train : from;
}

export function plannedOf(timetable: Timetable | undefined, across: Across): Stroke[] {
  return (timetable?.trains ?? []).map(({ number, kind, stops }) => ({
    train: number,
    colour: colourOf(kind),
    points: stops.flatMap(({ place, arrival, departure }) => {
      const x = across.station(place)?.x;
      return x === undefined ? [] : [arrival, departure].flatMap((time) => (time ? [{ x, t: Date.parse(time) }] : []));
    }),
  }));
}

/** The part of a list in the order of time that lies from one instant to another. */
export function during<Item extends { t: number }>(items: Item[], from: number, to: number): Item[] {
  const firstAt = (t: number) => {
    let [low, high] = [0, items.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((items[middle]?.t ?? 0) < t) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return items.slice(firstAt(from), firstAt(to));
}
