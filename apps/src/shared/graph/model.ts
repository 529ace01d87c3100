/** The JSON shapes of the books and the train graph. docs/books.md is their manual. */

import type { Text } from "../model/ledger";

export interface Remark {
  entry: number;
  time: string;
  by: string;
  text: string;
  row?: string;
  correction?: boolean;
  column?: string;
}

export interface Cell {
  text?: string;
  words?: Text;
  time?: string;
}

export interface Column {
  id: string;
  title: Text;
  kind: "time" | "train" | "person" | "words" | "text";
  rare?: boolean;
}

export interface Row {
  id: string;
  entries: number[];
  cells: Record<string, Cell | undefined>;
  status?: string;
  note?: Text;
  void?: boolean;
  remarks?: Remark[];
}

export interface Book {
  line: string;
  name: string;
  title: Text;
  date: string;
  train?: string;
  number: number;
  heads?: (Cell & { title: Text })[];
  columns: Column[];
  rows: Row[];
  remarks?: Remark[];
}

export type MarkKind =
  "position" | "departure" | "arrival" | "stop" | "end" | "request" | "permit" | "key-release" | "key-restore" | "note";

export interface Mark {
  entry: number;
  kind: MarkKind;
  at: string;
  train?: string;
  trainKind?: string;
  place?: string;
  from?: string;
  signal?: boolean;
  chainage?: string;
  track?: string;
  towards?: string;
  lineClear?: boolean;
  status?: string;
  void?: boolean;
  text?: Text;
}

export interface Graph {
  line: string;
  date: string;
  from: string;
  to: string;
  number: number;
  after?: number;
  marks: Mark[];
  remarks: Remark[];
  warning?: Text;
  now?: string;
  timetable?: number;
}

export interface Timetable {
  trains: { number: string; kind: string; stops: { place: string; arrival?: string; departure?: string }[] }[];
}

/** Lays what has changed over a graph. If nothing has, the marks and remarks are the same arrays as before. */
export function merged(held: Graph, news: Graph): Graph {
  if (!news.after) return news;
  const changed = new Set(news.marks.map(({ entry }) => entry));
  const kept = () => held.marks.filter(({ entry }) => !changed.has(entry));
  const remarks = news.remarks.filter(({ entry }) => !held.remarks.some((known) => known.entry === entry));
  return {
    ...news,
    after: undefined,
    marks: changed.size ? [...kept(), ...news.marks].sort((a, b) => a.entry - b.entry) : held.marks,
    remarks: remarks.length ? [...held.remarks, ...remarks] : held.remarks,
  };
}
