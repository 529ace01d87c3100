import type { Peal } from "./bell";
import type { Row } from "./queue";

/** The most urgent first, each with how soon it is rung again while it is unanswered. */
const PAUSES: [Peal, number][] = [
  ["alarm", 6_000],
  ["read-back", 20_000],
  ["request", 45_000],
];

/** A reason to ring. One that this desk can do nothing about is rung once. */
export interface Cause {
  id: string;
  peal: Peal;
  repeats: boolean;
}

/** Calls are left out, since the radio rings for them. A request rings again once it can be granted. */
export function causesOf(rows: Row[]): Cause[] {
  return rows.flatMap((row): Cause[] => {
    const id = `${row.id} ${row.rank}`;
    if (row.rank === "alarm") return [{ id, peal: "alarm", repeats: "item" in row && row.item.steps.length > 0 }];
    if (row.rank === "read-back" || row.rank === "unconfirmed") return [{ id, peal: "read-back", repeats: true }];
    if (row.rank === "request" || row.rank === "blocked")
      return [{ id, peal: "request", repeats: row.rank === "request" }];
    return [];
  });
}

/** Decides what is rung when. */
export class Chimes {
  private rung = new Set<string>();
  private last = Number.NEGATIVE_INFINITY;

  /** The peal that is due now, if any. While somebody speaks only a new alarm is, and the rest waits. */
  next(causes: Cause[], now: number, speech: boolean): Peal | undefined {
    const news = (peal: Peal) => causes.some((cause) => cause.peal === peal && !this.rung.has(cause.id));
    const again = (peal: Peal, pause: number) =>
      now - this.last >= pause && causes.some((cause) => cause.peal === peal && cause.repeats);
    const [due] =
      PAUSES.find(([peal, pause]) => (speech ? peal === "alarm" && news(peal) : news(peal) || again(peal, pause))) ??
      [];
    if (due) {
      this.rung = new Set(causes.map(({ id }) => id));
      this.last = now;
    }
    return due;
  }
}
