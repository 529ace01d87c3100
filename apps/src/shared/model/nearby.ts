/** As many places as a handheld shows in two rows. */
const TWO_ROWS = 6;

/**
 * The places to choose from at first: all, if they fit in two rows, or else a stretch of the line that leaves room for
 * a button to the rest. Where the right one stands in it changes with the seed, so that it must be read.
 */
export function nearby(places: string[], right: string | undefined, seed: number): string[] {
  const at = places.indexOf(right ?? "");
  if (places.length <= TWO_ROWS || at < 0) return places;
  const shown = TWO_ROWS - 1;
  const before = (Math.imul(seed, 0x9e3779b1) >>> 16) % shown;
  const start = Math.max(0, Math.min(at - before, places.length - shown));
  return places.slice(start, start + shown);
}
