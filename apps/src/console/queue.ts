import type { Step } from "../shared/model/api";
import { type Call, partOf } from "../shared/model/calls";
import type { Alarm, Exchange, State } from "../shared/model/ledger";
import type { PhoneIn } from "../shared/model/phone";

/** In order of urgency: what this desk must answer comes before what it waits for. */
const ranks = [
  "urgent-call",
  "alarm",
  "urgent-missed",
  "connected",
  "unconfirmed",
  "ringing",
  "read-back",
  "request",
  "holding",
  "missed",
  "blocked",
  "awaited",
  "asked",
] as const;

export type Rank = (typeof ranks)[number];

export type Item = { id: string; steps: Step[] } & (
  | { kind: "alarm"; alarm: Alarm }
  | { kind: "read-back" | "request" | "awaited" | "asked"; exchange: Exchange }
);

/**
 * All that is open at a desk, with the steps that answer it. Within a kind the oldest is first,
 * but a request that can be granted goes before one that cannot: it may be the very thing that the other waits for.
 */
export function queueOf(state: State, steps: Step[], post: string): Item[] {
  const items = Object.values(state.alarms).map(
    (alarm): Item => ({
      id: `alarm-${alarm.number}`,
      kind: "alarm",
      alarm,
      steps: steps.filter((step) => step.fields?.alarm === String(alarm.number)),
    }),
  );
  for (const exchange of Object.values(state.exchanges)) {
    const answers = steps.filter((step) => step.exchange === exchange.number);
    const id = `exchange-${exchange.number}`;
    if (answers.length > 0 || (exchange.listener === post && (exchange.asked || exchange.readBack?.length))) {
      items.push({ id, kind: exchange.asked ? "request" : "read-back", exchange, steps: answers });
    } else if ([exchange.speaker, exchange.listener].includes(post)) {
      items.push({ id, kind: exchange.asked ? "asked" : "awaited", exchange, steps: [] });
    }
  }
  return items.sort((a, b) => ranks.indexOf(rankOf(a)) - ranks.indexOf(rankOf(b)));
}

function rankOf({ kind, steps }: Item): Rank {
  return kind === "request" && steps.some(({ due, reasons }) => due && reasons?.length) ? "blocked" : kind;
}

export type Row = { id: string; rank: Rank } & ({ item: Item } | { call: Call } | { missed: Call } | { text: PhoneIn });

/** The one queue of a desk, most urgent first. */
export function rowsOf(post: string, items: Item[], calls: Call[], missed: Call[], texts: PhoneIn[]): Row[] {
  const rankOfCall = (call: Call): Rank => {
    const part = partOf(call, post) ?? "ringing";
    return part === "ringing" && call.urgent ? "urgent-call" : part;
  };
  const rows: Row[] = [
    ...items.map((item) => ({ id: item.id, rank: rankOf(item), item })),
    ...calls.map((call) => ({ id: `call-${call.id}`, rank: rankOfCall(call), call })),
    ...missed.map(
      (call): Row => ({ id: `missed-${call.id}`, rank: call.urgent ? "urgent-missed" : "missed", missed: call }),
    ),
    ...texts.map((text): Row => ({ id: `text-${text.id}`, rank: "unconfirmed", text })),
  ];
  return rows.sort((a, b) => ranks.indexOf(a.rank) - ranks.indexOf(b.rank));
}

/**
 * Sorts the answers to one item. The expected one is spelt out, and where it would be refused, so is the variant of
 * it that is allowed. The others are a click further away.
 */
export function answersOf(steps: Step[]): { spelt: Step[]; others: Step[] } {
  const worded = steps.filter(({ ask }) => !ask?.length);
  const expected = worded.find(({ due, fields }) => due || fields?.alarm);
  const variants = worded.filter(
    ({ form, reasons }) => expected?.reasons?.length && form === expected.form && !reasons?.length,
  );
  const spelt = expected ? [expected, ...variants] : [];
  return { spelt, others: steps.filter((step) => !spelt.includes(step)) };
}

/** The order to show while the hand or the focus is in the queue: all that was there keeps its place, and news goes last. */
export function heldOrder(shown: string[], wanted: string[]): string[] {
  return [...new Set([...shown, ...wanted])];
}
