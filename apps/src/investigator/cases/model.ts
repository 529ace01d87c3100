/** The JSON shapes of cases and transcripts, and the links to them. */

import type { Person } from "../../shared/model/api";

export const MAX_TITLE = 200;
export const MAX_TEXT = 10_000;

export interface Span {
  from: string;
  to: string;
}

export interface Authored {
  person: Person;
  time: string;
}

export interface Range extends Span {
  id: string;
  label?: string;
  removed?: boolean;
}

export interface Note {
  id: string;
  /** Oldest first. */
  versions: (Authored & { text: string })[];
}

export type Action = "open" | "rename" | "mark" | "unmark" | "note" | "close" | "reopen";

export interface Change extends Partial<Span> {
  action: Action;
  target?: string;
  text?: string;
}

export interface CaseEntry extends Authored, Change {
  hash: string;
  released?: Span[];
}

export interface Case {
  id: string;
  title: string;
  closed?: boolean;
  changed: string;
  ranges: Range[];
  notes?: Note[];
  history?: CaseEntry[];
}

export interface Transcript extends Authored {
  hash: string;
  text: string;
  machineMade: boolean;
  model?: string;
}

export interface TranscriptList {
  transcripts: Transcript[];
  speechService: boolean;
}

export const caseLink = (line: string, id?: string) =>
  `#${new URLSearchParams({ line, view: "cases", ...(id && { case: id }) })}`;

export const spanLink = (line: string, { from, to }: Span) =>
  `#${new URLSearchParams({ line, view: "timeline", from, to })}`;

export const standing = (ranges: Range[]) => ranges.filter(({ removed }) => !removed);
