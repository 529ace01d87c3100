import { clockOf, dayOf, instantsOf } from "../shared/model/time";
import type { Query } from "./archive";
import { iso, type View } from "./view";

const MINUTE_MS = 60_000;
const DAY_MS = 24 * 60 * MINUTE_MS;
export const USUAL_MINUTES = 30;
const PAGE = 100;
/** Seals are listed for their gaps alone, deliveries for their channel, and changes of post for who made them. */
const USUAL_KINDS = "message,alarm,transmission,call,emergency,phone-in,phone-number,remark,early-delivery";

export interface Period {
  from?: number;
  /** The first instant after it. */
  to?: number;
  /** When the rough time was: twice in the hour that the clocks repeat. */
  moments: number[];
  /** Whether a time that was typed came twice. */
  twice: boolean;
}

/** The period of a search, read in a line's zone. It throws a RangeError for a time that is none. */
export function periodOf({ day, around, within, since, until }: View, zone: string, now: number): Period {
  let twice = false;
  const read = (local: string) => {
    const instants = instantsOf(local, zone);
    // In spring the two are guesses on either side of an hour that never was.
    twice ||= instants.earliest < instants.latest && clocksRead(local, instants.earliest, zone);
    return instants;
  };
  const period: Omit<Period, "twice"> = { moments: [] };
  if (around) {
    const today = dayOf(now, zone);
    const toCome = instantsOf(`${today}T${around}`, zone).earliest > now + USUAL_MINUTES * MINUTE_MS;
    const { earliest, latest } = read(
      `${day ?? (toCome ? iso(Date.parse(today) - DAY_MS).slice(0, 10) : today)}T${around}`,
    );
    const margin = (Number(within) > 0 ? Number(within) : USUAL_MINUTES) * MINUTE_MS;
    Object.assign(period, { from: earliest - margin, to: latest + margin, moments: [...new Set([earliest, latest])] });
  } else if (day) {
    const next = iso(Date.parse(day) + DAY_MS).slice(0, 10);
    Object.assign(period, { from: read(`${day}T00:00`).earliest, to: read(`${next}T00:00`).latest });
  }
  if (since) period.from = read(since).earliest;
  if (until) period.to = read(until).latest + MINUTE_MS;
  return { ...period, twice };
}

const clocksRead = (local: string, instant: number, zone: string) => clockOf(instant, zone).startsWith(local.slice(11));

/** The parameters by which the gateway is asked for a search. */
export function queryOf(view: View, { from, to }: Period): Query {
  const { train, words, mark, person, post, place, form, channel, page } = view;
  const kind = [
    USUAL_KINDS,
    mark?.includes("gap") && "transmission-end",
    (channel === "sms" || channel === "phone") && "attempt",
    (person || post) && "post-taken,post-left,handover-offered,handover-withdrawn",
  ];
  return {
    ...{ train, words, mark, person, post, place, form, channel, page },
    ...periodQuery({ from, to }),
    kind: kind.filter(Boolean).join(),
    newest: true,
    limit: PAGE,
  };
}

export const periodQuery = ({ from, to }: Pick<Period, "from" | "to">): Query => ({
  from: from === undefined ? undefined : iso(from),
  to: to === undefined ? undefined : iso(to),
});

/** The period, or nothing if a link has a time that is none. */
export function readPeriod(view: View, zone: string): Period | undefined {
  try {
    const period = periodOf(view, zone, Date.now());
    periodQuery(period);
    return period;
  } catch {
    return undefined;
  }
}
