const HOUR = 3_600_000;

/** The most marks that one printed page holds legibly, and the most hours. */
const MOST_MARKS = 90;
const MOST_HOURS = 4;

/**
 * Splits a day into the pages of its printed graph. A busier day gets fewer hours to a page, and hours before the
 * first mark and after the last get none.
 */
export function stretchesOf(times: number[], midnight: number, next: number): { from: number; hours: number }[] {
  const marked = times.filter((t) => t >= midnight && t < next).map((t) => Math.floor((t - midnight) / HOUR));
  const counts = Array.from(
    { length: Math.ceil((next - midnight) / HOUR) },
    (_, hour) => marked.filter((at) => at === hour).length,
  );
  const hours = Math.max(1, Math.min(MOST_HOURS, Math.floor(MOST_MARKS / Math.max(...counts))));
  const first = Math.max(0, counts.findIndex(Boolean));
  const last = Math.max(first, ...marked);
  return Array.from({ length: Math.floor((last - first) / hours) + 1 }, (_, page) => ({
    from: midnight + (first + page * hours) * HOUR,
    hours,
  }));
}
