import type { Span } from "../investigator/timeline/source";
import type { Graph } from "../shared/graph/model";
import type { Entry, Person, Snapshot } from "../shared/model/api";
import type { Rulebook } from "../shared/model/rulebook";

/** The shapes of bundle.Summary and of a line of entries.jsonl. docs/export.md is their manual. */
export interface Summary {
  line: string;
  from?: string;
  to?: string;
  made: string;
  by: string;
  fingerprint: string;
  since: string;
  until: string;
  entries: number;
  first: number;
  last: number;
  transmissions: number;
  expiredBodies: number;
  expiredAudio: number;
  unsealed?: number[];
  mix?: { start: string; seconds: number; rate: number };
  pagesEndAt?: number;
}

export type Enclosed = Entry & {
  wall: string;
  outsideRange?: boolean;
  expiredBy?: number;
  audio?: string;
  audioExpiredBy?: number;
};

export interface Transcript {
  transmission: number;
  text: string;
  machineMade: boolean;
  person: Person;
}

/** What the bundle's scripts of data have left under a name: JSON texts, in order. */
function listed<Value>(name: string): Value[] {
  const texts = (self as unknown as Record<string, string[] | undefined>)[name] ?? [];
  return texts.map((text) => JSON.parse(text));
}

/** All that the pages show, or nothing if the bundle was not unpacked whole. */
export function readBundle() {
  const [summary] = listed<Summary>("vetelSummary");
  const entries = listed<Enclosed>("vetelEntries");
  const versions = entries
    .filter(({ kind }) => kind === "rulebook")
    .map(({ number, body }) => ({ number, ...(body as { hash: string; rulebook: Rulebook }) }));
  const [first] = versions;
  if (!summary || !first) return undefined;
  const [start] = listed<Snapshot | { expired: true }>("vetelStart");
  const cutAt = entries.find(({ number }) => number === summary.pagesEndAt)?.time;
  const from = Date.parse(summary.since);
  const range: Span = { from, to: Math.max(from + 1000, Date.parse(cutAt ?? summary.until)) };
  return {
    ...{ summary, entries, versions, range },
    book: first.rulebook,
    bookAt: (entry: number) => (versions.findLast(({ number }) => number <= entry) ?? first).rulebook,
    start: start && "state" in start ? start : undefined,
    graphs: listed<Graph>("vetelGraphs"),
    transcripts: listed<Transcript>("vetelTranscripts"),
  };
}

export type Bundle = NonNullable<ReturnType<typeof readBundle>>;
