import type { Span } from "./source";

/** Played before and after anything, when silence is skipped. */
const MARGIN_MS = 300;
/** A silence shorter than this is part of the conversation. */
const SHORTEST_SKIP_MS = 700;

/**
 * Where playing goes on from an instant, or undefined at the end of the range. With busy spans, it skips what lies
 * between them.
 */
export function onward(at: number, range: Span, loop?: Span, busy?: Span[]): number | undefined {
  const end = loop?.to ?? range.to;
  const next = busy ? skipTo(at, busy) : at;
  if (next < end) return next;
  if (!loop) return undefined;
  const again = busy ? skipTo(loop.from, busy) : loop.from;
  if (again < end) return again;
  return at < end ? at : loop.from; // a loop of nothing but silence is played as it is
}

function skipTo(at: number, busy: Span[]): number {
  const next = busy.reduce(
    (soonest, { from, to }) => (to + MARGIN_MS > at ? Math.min(soonest, from - MARGIN_MS) : soonest),
    Number.POSITIVE_INFINITY,
  );
  return next - at > SHORTEST_SKIP_MS ? next : at;
}

/** A span moved, and if need be shortened, to lie within a range. */
export function within({ from, to }: Span, range: Span): Span {
  const length = Math.min(to - from, range.to - range.from);
  const start = Math.min(Math.max(from, range.from), range.to - length);
  return { from: start, to: start + length };
}
