const formats = new Map<string, Intl.DateTimeFormat>();

/** The wall clock of a zone at an instant, as "2026-03-02T06:00:00". */
function wallClock(instant: string | number, timeZone: string): string {
  const format =
    formats.get(timeZone) ??
    new Intl.DateTimeFormat("en-GB", { timeZone, dateStyle: "short", timeStyle: "medium", hourCycle: "h23" });
  formats.set(timeZone, format);
  const part = Object.fromEntries(format.formatToParts(new Date(instant)).map(({ type, value }) => [type, value]));
  return `${part.year}-${part.month}-${part.day}T${part.hour}:${part.minute}:${part.second}`;
}

function offsetMs(instant: number, zone: string): number {
  return Date.parse(`${wallClock(instant, zone)}Z`) - Math.floor(instant / 1000) * 1000;
}

const twoDigits = (n: number) => String(n).padStart(2, "0");

export const dayOf = (instant: string | number, zone: string) => wallClock(instant, zone).slice(0, 10);
export const clockOf = (instant: string | number, zone: string) => wallClock(instant, zone).slice(11);

/** A zone's distance from UTC at an instant, as "UTC+01:00". */
export function offsetOf(instant: string | number, zone: string): string {
  const minutes = offsetMs(new Date(instant).getTime(), zone) / 60_000;
  const size = Math.abs(minutes);
  return `UTC${minutes < 0 ? "−" : "+"}${twoDigits(Math.floor(size / 60))}:${twoDigits(size % 60)}`;
}

/** A time that the repeated hour leaves in no doubt, as "2026-03-02 06:00:00 UTC+01:00". */
export const stampOf = (instant: string | number, zone: string) =>
  `${dayOf(instant, zone)} ${clockOf(instant, zone)} ${offsetOf(instant, zone)}`;

/**
 * The instants at which a zone's clocks show "2026-03-02T06:00". They differ only around a change of the clocks,
 * where a search should start at the earliest and end at the latest.
 */
export function instantsOf(local: string, zone: string): { earliest: number; latest: number } {
  const asUTC = Date.parse(`${local}Z`);
  const day = 86_400_000;
  const guesses = [asUTC - day, asUTC + day].map((near) => asUTC - offsetMs(near, zone));
  const exact = guesses.filter((guess) => guess + offsetMs(guess, zone) === asUTC);
  const found = exact.length > 0 ? exact : guesses;
  return { earliest: Math.min(...found), latest: Math.max(...found) };
}

/** A length of time as "0:07" or "1:02:03". */
export function spanOf(ms: number): string {
  const seconds = Math.max(0, Math.round(ms / 1000));
  const minutes = Math.floor(seconds / 60);
  const lead = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`;
  return `${lead}:${twoDigits(seconds % 60)}`;
}
