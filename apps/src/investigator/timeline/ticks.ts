import { clockOf, offsetOf } from "../../shared/model/time";
import type { Span } from "./source";

const STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400];

/** At most so many round instants of a span. The first shows its offset, as does each at which that has changed. */
export function ticksOf({ from, to }: Span, most: number, zone: string): { at: number; label: string }[] {
  const least = (to - from) / 1000 / Math.max(most, 1);
  const step = (STEPS.find((seconds) => seconds >= least) ?? Math.ceil(least / 86_400) * 86_400) * 1000;
  const ticks = [];
  let shown = "";
  for (let at = Math.ceil(from / step) * step; at < to; at += step) {
    const offset = offsetOf(at, zone);
    const clock = clockOf(at, zone).slice(0, step < 60_000 ? 8 : 5);
    ticks.push({ at, label: offset === shown ? clock : `${clock} ${offset}` });
    shown = offset;
  }
  return ticks;
}
