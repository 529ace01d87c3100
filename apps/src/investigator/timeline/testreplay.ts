/** Small journals for the tests. */
import type { Entry } from "../../shared/model/api";
import { emptyState } from "../../shared/model/ledger";
import { Replay } from "./replay";
import type { Stretch } from "./source";

/** 02:50 in summer time, ten minutes before the clocks go back. */
export const NIGHT = Date.parse("2026-10-25T00:50:00Z");

export const holder = (post: string, id = post) => ({ post, person: { id, name: id }, device: "one" });

/** Numbers entries from 1. Each is given as seconds into the night, a kind and a body. */
export function journal(...entries: [seconds: number, kind: string, body: unknown][]): Entry[] {
  return entries.map(([seconds, kind, body], at) => ({
    number: at + 1,
    time: new Date(NIGHT + seconds * 1000).toISOString(),
    kind,
    body,
  }));
}

export function replayOf(entries: Entry[], rest: Partial<Stretch> = {}): Replay {
  const start = { number: 0, state: emptyState, holders: [], rulebook: "first" };
  return new Replay({ start, entries, ...rest }, { from: NIGHT, to: NIGHT + 3_600_000 });
}
