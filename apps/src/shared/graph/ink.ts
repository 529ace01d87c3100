/** Turns the part of a scene that is in view into paths and labels. */

import type { Across } from "./across";
import type { MarkKind } from "./model";
import { during, type Placed, type Point, type Scene, type Stroke } from "./scene";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/** The stretch of time in view, and its size in pixels. */
export class Frame {
  constructor(
    readonly top: number,
    readonly perMinute: number,
    readonly height: number,
  ) {}

  get bottom() {
    return this.t(this.height);
  }
  y = (t: number) => Math.round(((t - this.top) / MINUTE) * this.perMinute * 10) / 10;
  t = (y: number) => this.top + (y / this.perMinute) * MINUTE;
}

export interface Label {
  x: number;
  y: number;
  text: string;
  style: string;
  placed?: Placed;
}

/** Below this many pixels to a minute, minutes would hide the lines. */
const LEAST_FOR_MINUTES = 1.5;
const [LETTER, LINE] = [6.6, 11];
const STUB = 22;
const tidy = (n: number) => Math.round(n * 10) / 10;

/** Each kind of minute has a sign of its own beside its colour. */
const MINUTES: Partial<Record<MarkKind, { sign: string; style: string; below?: boolean }>> = {
  permit: { sign: "", style: "red" },
  arrival: { sign: "", style: "green" },
  request: { sign: "?", style: "red" },
  "key-release": { sign: "K", style: "red", below: true },
  "key-restore": { sign: "K", style: "green", below: true },
  stop: { sign: "■", style: "plain" },
  departure: { sign: "", style: "plain", below: true },
};
const PRIORITY = Object.keys(MINUTES);

/** Gives labels room in the order asked. Its grid moves with the paper, so that panning does not reshuffle them. */
class Room {
  readonly labels: Label[] = [];
  private readonly taken = new Set<number>();

  constructor(private readonly origin: number) {}

  put(label: Omit<Label, "x" | "y">, spots: [x: number, y: number][]) {
    const half = (label.text.length * LETTER) / 2;
    for (const [x, y] of spots) {
      const cells: number[] = [];
      for (let row = this.cell(y - this.origin - LINE + 2); row <= this.cell(y - this.origin - 1); row++) {
        for (let column = this.cell(x - half); column <= this.cell(x + half); column++) cells.push(row * 4096 + column);
      }
      if (cells.some((cell) => this.taken.has(cell))) continue;
      for (const cell of cells) this.taken.add(cell);
      this.labels.push({ ...label, x: tidy(x), y: tidy(y) });
      return;
    }
  }

  private cell = (pixels: number) => Math.floor(pixels / 4);
}

export interface Ink {
  /** One path for each style, however many trains there are. */
  paths: Map<string, string>;
  labels: Label[];
}

interface Subject {
  scene: Scene;
  planned: Stroke[];
  across: Across;
  /** The day's first midnight, and the instant up to which a standing train is drawn. */
  midnight: number;
  until: number;
}

export function inkOf({ scene, planned, across, midnight, until }: Subject, frame: Frame): Ink {
  const paths = new Map<string, string>();
  const add = (style: string, path: string) => paths.set(style, (paths.get(style) ?? "") + path);
  const room = new Room(frame.y(midnight));
  const reach = frame.t(STUB) - frame.top;
  const [from, to] = [frame.top - reach, frame.bottom + reach];

  const plans = planned.map((stroke) => ({ stroke, points: clipped(stroke.points, from, to) }));
  for (const { stroke, points } of plans) if (points.length > 1) add(`planned ${stroke.colour}`, lineOf(points, frame));
  for (const stroke of scene.strokes) {
    const last = stroke.points.at(-1);
    if (!last) continue;
    const whole = stroke.standing && until > last.t ? [...stroke.points, { x: last.x, t: until }] : stroke.points;
    const points = clipped(whole, from, to);
    if (points.length > 1) add(`train ${stroke.colour}`, lineOf(points, frame));
    const under = stroke.heading !== undefined && last.t >= from && last.t <= to;
    if (under) add(`under-way ${stroke.colour}`, stubOf(last, stroke.heading ?? 0, frame));
    if (points.length > 1 || under) number(room, stroke, under && points.length < 2 ? [last] : points, frame, "number");
  }

  const placed = during(scene.placed, from, to);
  // Where arrows would merge into a wash of red, only those that need a look are kept.
  const crowded = frame.perMinute < LEAST_FOR_MINUTES && placed.length > frame.height * 2;
  for (const item of placed) if (!crowded || item.mark.status) sign(add, item, frame);
  if (frame.perMinute >= LEAST_FOR_MINUTES) {
    const rank = ({ mark }: Placed) => PRIORITY.indexOf(mark.kind);
    for (const item of placed.sort((a, b) => rank(a) - rank(b))) minute(room, item, frame, midnight, across);
    for (const { stroke, points } of plans) if (points.length > 1) number(room, stroke, points, frame, "faint");
  }
  return { paths, labels: room.labels };
}

/** The points in a stretch of time, with one more at each end. */
function clipped(points: Point[], from: number, to: number): Point[] {
  if ((points[0]?.t ?? Infinity) > to || (points.at(-1)?.t ?? 0) < from) return [];
  return points.filter((_, i) => (points[i + 1]?.t ?? Infinity) >= from && (points[i - 1]?.t ?? -Infinity) <= to);
}

const lineOf = (points: Point[], { y }: Frame) =>
  `M${points.map((point) => `${tidy(point.x)} ${y(point.t)}`).join("L")}`;

/** A train that has left and not arrived shows its way, and no guess at how far it has come. */
const stubOf = ({ x, t }: Point, heading: number, { y }: Frame) =>
  `M${tidy(x)} ${y(t)}l${Math.sign(heading - x) * STUB} 7`;

/** Writes a train's number over the widest of its moves in view, or else beside where it stands. */
function number(room: Room, { train, colour }: Stroke, points: Point[], frame: Frame, style: string) {
  const moves = points.map((point, i) => ({ a: points[i - 1] ?? point, b: point }));
  const spots = moves
    .sort((p, q) => Math.abs(q.a.x - q.b.x) - Math.abs(p.a.x - p.b.x) || q.b.t - q.a.t - (p.b.t - p.a.t))
    .flatMap(({ a, b }): [number, number][] => {
      const [top, bottom] = [frame.y(a.t), frame.y(b.t)];
      const y = (Math.max(top, LINE) + Math.min(bottom, frame.height)) / 2;
      if (y < top - 1 || y > bottom + 1) return [];
      const x = bottom > top ? a.x + ((b.x - a.x) * (y - top)) / (bottom - top) : (a.x + b.x) / 2;
      const aside = (train.length * LETTER) / 2 + 6;
      if (Math.abs(a.x - b.x) < STUB) return [1, -1].map((side) => [x + side * aside, y + LINE]);
      return [[x + Math.sign(b.x - a.x) * aside, y - 2]];
    });
  room.put({ text: train, style: `${style} ${colour}` }, spots.slice(0, 3));
}

const NOT_IN_FORCE = ["pending", "withdrawing", "replaced", "corrected"];

function sign(add: (style: string, path: string) => void, { mark, x, t, tail, way }: Placed, frame: Frame) {
  const [at, y] = [tidy(x), frame.y(t)];
  if (tail !== undefined) {
    const style = mark.void || NOT_IN_FORCE.includes(mark.status ?? "") ? "not-in-force" : "in-force";
    const size = Math.min(7, 2 + frame.perMinute * 2);
    const gaps = mark.lineClear ? [-1.2, 1.2] : [0];
    for (const gap of gaps) add(`arrow ${style}`, `M${tidy(tail)} ${tidy(y + gap)}H${tidy(x - way * size)}`);
    add(`head ${style}`, `M${at} ${y}l${tidy(-way * size)} ${tidy(-size / 2)}v${tidy(size)}z`);
  }
  if (mark.void) add("cross", `M${tidy((x + (tail ?? x)) / 2 - 4)} ${y - 4}l8 8m0 -8l-8 8`);
  else if (mark.status === "alarm") add("alarm", `M${at} ${y - 7}l6 11h-12z`);
  else if (mark.kind === "position") add("position", `M${at} ${y - 3.5}l3.5 3.5l-3.5 3.5l-3.5 -3.5z`);
}

function minute(room: Room, placed: Placed, frame: Frame, midnight: number, across: Across) {
  const { mark, x, t, tail, way } = placed;
  const kind = MINUTES[mark.kind];
  if (!kind) return;
  const minutes = String(((Math.floor((t - midnight) / MINUTE) % 60) + 60) % 60).padStart(2, "0");
  const branch = [mark.place, mark.towards, mark.from].find((place) => across.onBranch(place));
  const text = kind.sign + minutes + (branch ? ` (${branch})` : "") + (mark.status === "pending" ? "…" : "");
  const station = mark.chainage ? undefined : across.station(mark.place);
  const aside = (station?.half ?? 0) + (text.length * LETTER) / 2 + 3;
  const middle = station?.x ?? x;
  const sides = mark.kind === "arrival" || mark.kind === "departure" ? [-way, way] : [way, -way];
  const xs = tail === undefined ? sides.map((side) => middle + side * aside) : [x - way * (aside + 8), (x + tail) / 2];
  const ys = kind.below ? [LINE + 2, 2 * LINE, -3] : mark.kind === "arrival" ? [LINE - 1, -3] : [-3, LINE];
  const spots = xs.flatMap((at) => ys.map((shift): [number, number] => [at, frame.y(t) + shift]));
  room.put({ text, style: `minute ${kind.style}${mark.void ? " void" : ""}`, placed }, spots);
}

/** The mark that a click at a point means, if any is near. */
export function hit(scene: Scene, labels: Label[], frame: Frame, x: number, y: number): Placed | undefined {
  const REACH = 14;
  const marks = during(scene.placed, frame.t(y - REACH), frame.t(y + REACH)).map((placed) => {
    const [left, right] = [Math.min(placed.x, placed.tail ?? placed.x), Math.max(placed.x, placed.tail ?? placed.x)];
    return { placed, far: Math.hypot(Math.max(left - x, x - right, 0), frame.y(placed.t) - y) };
  });
  const named = labels.map(({ placed, ...at }) => ({ placed, far: Math.hypot(at.x - x, at.y - 4 - y) - 5 }));
  const near = [...marks, ...named].filter(({ placed, far }) => placed?.mark.entry && far <= REACH);
  return near.sort((a, b) => a.far - b.far)[0]?.placed;
}
