import {
  type Entry,
  type Holder,
  isMessage,
  isPostChange,
  isSeal,
  isTransmission,
  type Seal,
  type Snapshot,
  sealsOf,
  type Transmission,
} from "../../shared/model/api";
import { type EmergencyEvent, isEmergencyEvent, type Receipt } from "../../shared/model/calls";
import { emptyState, fold, type State } from "../../shared/model/ledger";
import { isAttempt } from "../../shared/model/phone";
import { happenedAt, inOrder, isExpired, markExpired } from "../story";
import type { Span, Stretch } from "./source";

/** How long a transmission without a seal is drawn. */
const UNSEALED_MS = 30_000;
/** Entries that are the journal's own housekeeping. */
const UNTOLD = ["transmission-end", "snapshot", "expiry", "owner"];

/** The line after an entry. */
export interface Scene {
  /** Absent from an expired entry until the next snapshot. */
  state?: State;
  holders: Holder[];
  rulebook: string;
  emergency?: { alert?: number; stop: boolean; receipts: Record<string, Receipt> };
}

/** A transmission in time. */
export interface Clip extends Span {
  entry: Entry<Transmission>;
  seal?: Seal;
}

export const timeOf = ({ time }: Entry) => Date.parse(time);
/** Where an entry is drawn and played. */
export const placeOf = (entry: Entry) => Date.parse(happenedAt(entry));

/** How many items, from the first, pass a test that no later one passes after one has failed. */
export function countWhile<Item>(items: Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A stretch of a journal, folded. Numbers decide its order, and times only place it on the screen. */
export class Replay {
  readonly range: Span;
  /** Whether the range had to be cut short. */
  readonly cut: boolean;
  readonly entries: Entry[];
  /** The entries of the range that are worth a line of their own. */
  readonly told: Entry[];
  readonly clips: Clip[];
  readonly seals: Map<number, Seal>;
  readonly walls: Map<number, string>;
  private readonly start: Scene;
  private readonly scenes: Scene[];

  constructor({ start, entries, more, related = [], clock = [] }: Stretch, asked: Span) {
    this.entries = inOrder(entries).map(markExpired);
    const last = this.entries.at(-1);
    this.cut = Boolean(more);
    this.range = more && last ? { from: asked.from, to: Math.max(timeOf(last), asked.from + 1000) } : asked;
    const all = inOrder([...related.map(markExpired), ...this.entries]);
    this.seals = sealsOf(all);
    this.walls = new Map(clock.map(({ number, wall }) => [number, wall]));
    this.clips = all
      .filter(isTransmission)
      .map((entry) => {
        const seal = this.seals.get(entry.number);
        return { entry, seal, from: placeOf(entry), to: placeOf(entry) + (seal?.durationMs ?? UNSEALED_MS) };
      })
      .filter(({ from, to }) => to >= this.range.from && from <= this.range.to);
    const heard = new Set<Entry>(this.clips.map(({ entry }) => entry));
    this.told = all.filter((entry) => heard.has(entry) || (this.covers(timeOf(entry)) && isTold(entry)));

    this.start = inOrder(related.map(markExpired)).filter(isEmergencyEvent).reduce(after, sceneOf(start));
    let scene = this.start;
    this.scenes = this.entries.map((entry) => {
      scene = after(scene, entry);
      return scene;
    });
  }

  covers(instant: number): boolean {
    return instant >= this.range.from && instant <= this.range.to;
  }

  /** The last entry that had been made at an instant, or 0. */
  numberAt(instant: number): number {
    return this.entries[countWhile(this.entries, (entry) => timeOf(entry) <= instant) - 1]?.number ?? 0;
  }

  entry(number: number): Entry | undefined {
    return this.entries[number - (this.entries[0]?.number ?? 0)];
  }

  sceneAfter(number: number): Scene {
    return this.scenes[countWhile(this.entries, (entry) => entry.number <= number) - 1] ?? this.start;
  }

  /** The hashes of the rulebooks that were in force. */
  get rulebooks(): string[] {
    return [...new Set([this.start, ...this.scenes].map(({ rulebook }) => rulebook))].filter(Boolean);
  }
}

/** That the app has shown a message is told with the message. */
function isTold(entry: Entry): boolean {
  const kind = isExpired(entry) ? entry.body.kind : entry.kind;
  return !UNTOLD.includes(kind) && !isSeal(entry) && !(isAttempt(entry) && entry.body.channel === "app");
}

function sceneOf(saved: Partial<Snapshot> | undefined): Scene {
  const known = Object.entries(saved?.state ?? {}).filter(([, table]) => table !== null);
  return {
    state: saved?.state && { ...emptyState, ...Object.fromEntries(known) },
    holders: saved?.holders ?? [],
    rulebook: saved?.rulebook ?? "",
  };
}

function after(scene: Scene, entry: Entry): Scene {
  if (isMessage(entry) && entry.body.effects) {
    return { ...scene, state: scene.state && fold(scene.state, entry.body.effects) };
  }
  if (isPostChange(entry)) {
    const others = scene.holders.filter(({ post }) => post !== entry.body.post);
    return { ...scene, holders: entry.kind === "post-taken" ? [...others, entry.body] : others };
  }
  if (isEmergencyEvent(entry)) return { ...scene, emergency: emergencyAfter(scene.emergency, entry.body) };
  if (isExpired(entry) && ["message", "alarm"].includes(entry.body.kind)) return { ...scene, state: undefined };
  const body = entry.body as Partial<Snapshot> & { hash?: string };
  if (entry.kind === "rulebook") return { ...scene, rulebook: body.hash ?? scene.rulebook };
  return entry.kind === "snapshot" && body.state ? { ...scene, ...sceneOf(body) } : scene;
}

function emergencyAfter(before: Scene["emergency"], event: EmergencyEvent & { alert?: number }): Scene["emergency"] {
  if (event.event === "ended") return undefined;
  const kept = before?.alert === event.alert ? before?.receipts : {};
  const receipts = { ...kept, ...Object.fromEntries((event.receipts ?? []).map((one) => [one.post, one])) };
  return { alert: event.alert, stop: Boolean(event.stop || before?.stop), receipts };
}
