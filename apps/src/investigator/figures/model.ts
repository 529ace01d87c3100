/** The JSON shapes of the figures, and the arithmetic of their charts. */

import type { Text } from "../../shared/model/ledger";

export interface Times {
  count: number;
  medianSeconds: number;
  p95Seconds: number;
}

export interface Measures {
  requests: number;
  orders: number;
  overdue: number;
  readBacks: number;
  wrongReadBacks: number;
  toAnswer: Times;
  toReadBack: Times;
}

export interface Breakdown {
  total: Measures;
  days: (Measures & { date: string })[];
}

export interface LineFigures extends Breakdown {
  line: string;
  number: string;
  name: string;
  timed: boolean;
  forms: (Measures & { form: string; title?: Text })[];
}

export interface Figures extends Breakdown {
  from: string;
  to: string;
  lines: LineFigures[];
  expired?: boolean;
}

export type Row = Measures & { label: string };

/** One measure of one row. Without a basis there is nothing to draw, which is not the same as zero. */
export interface Reading {
  basis: number;
  value: number;
  /** The 95th percentile, where value is the median. */
  tail?: number;
  /** The count that a share was made from. */
  part?: number;
}

const share = (part: number, basis: number): Reading => ({ basis, part, value: basis && (100 * part) / basis });
const wait = (times: Times): Reading => ({ basis: times.count, value: times.medianSeconds, tail: times.p95Seconds });

export const metrics = {
  wrong: (of: Measures) => share(of.wrongReadBacks, of.readBacks),
  overdue: (of: Measures) => share(of.overdue, of.orders),
  toAnswer: (of: Measures) => wait(of.toAnswer),
  toReadBack: (of: Measures) => wait(of.toReadBack),
};

export type Metric = keyof typeof metrics;

/** The top of an axis that holds every reading, and whose half is a round figure too. */
export function axisTop(readings: Reading[]): number {
  const most = Math.max(0, ...readings.map(({ value, tail }) => tail ?? value));
  const timed = readings.some(({ tail }) => tail !== undefined);
  const tops = timed ? [10, 20, 30, 60, 120, 240, 360, 600, 1200, 1800] : [2, 4, 10, 20, 30, 40, 60, 80, 100];
  return tops.find((top) => top >= most) ?? Math.ceil(most / 3600) * 3600;
}

/** The date that lies some days after another, both as "2026-03-02". */
export function daysAfter(date: string, days: number): string {
  return new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);
}
