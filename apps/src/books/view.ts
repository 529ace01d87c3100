/** What the page shows is all in its address, so that a book can be linked to and the back button works. */

import { linePath } from "../shared/link/http";

export const BOOKS = ["traffic-log", "graph", "train-sheet", "sign-ons", "keys", "faults", "orders"] as const;
export type BookName = (typeof BOOKS)[number];

export interface View {
  line?: string;
  book: BookName;
  /** Without one it is today, whichever day that becomes. */
  date?: string;
  train?: string;
  /** "table" shows the graph as rows. */
  as?: string;
}

export function viewOf(hash: string): View {
  const given = new URLSearchParams(hash.slice(1));
  const get = (name: string) => given.get(name) || undefined;
  const book = BOOKS.find((name) => name === get("book")) ?? (get("train") ? "train-sheet" : "traffic-log");
  const train = book === "train-sheet" ? get("train") : undefined;
  return { line: get("line"), book, date: get("date"), train, as: book === "graph" ? get("as") : undefined };
}

function query(values: object): string {
  return new URLSearchParams(Object.entries(values).filter(([, value]) => value)).toString();
}

export const linkTo = (view: View) => `#${query(view)}`;

export function bookPath({ line = "", book, date, train }: View, more: Record<string, string | number | undefined>) {
  return `${linePath(line)}/books/${book}?${query({ date, train, ...more })}`;
}

export function dayAfter(date: string, days: number): string {
  return new Date(Date.parse(`${date}T12:00Z`) + days * 86_400_000).toJSON()?.slice(0, 10) ?? date;
}
