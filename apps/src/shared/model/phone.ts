/** The JSON shapes of phone fallback. docs/socket.md is their manual. */
import type { Entry, Holder } from "./api";
import type { Text } from "./ledger";

/** The device of a holder who has a phone and no app. */
export const PLAIN_PHONE = "plain-phone";
/** The post of a caller whose number is hidden or unknown, and the number of one who hides it. */
export const UNIDENTIFIED = "unidentified";
export const HIDDEN = "hidden";
/** The post of the carrier's voice. */
export const ANNOUNCER = "announcer";
/** The number that the demo's phone starts with. */
export const SAMPLE_NUMBER = "+36305550123";

export interface Reach extends Holder {
  number?: string;
  source?: "sign-on" | "roster";
  barred?: boolean;
  locked?: boolean;
}

export interface Attempt {
  delivery: string;
  try: number;
  post: string;
  entry?: number;
  channel: "app" | "sms" | "call";
  number?: string;
  status: string;
  cause?: string;
  at: string;
  text?: string;
  by?: Holder;
}

export interface Delivery {
  id: string;
  post: string;
  entry?: number;
  emergency?: string;
  exchange?: number;
  state: "waiting" | "reached" | "unreached" | "closed";
  attempts: Attempt[];
}

/** A text, or keys, that did not simply become a message. */
export interface PhoneIn {
  id: string;
  event: string;
  at: string;
  channel: string;
  from: string;
  holder?: Holder;
  text: string;
  why?: string;
  words?: Text;
  exchanges?: number[];
  /** Set for a report, which is on the ledger already and has freed nothing. */
  train?: string;
  by?: Holder;
}

export interface PhoneNumber extends Holder {
  number: string;
  by: Holder;
}

export interface PhoneCode {
  post: string;
  number: string;
  code: string;
}

export interface PhoneState {
  on: boolean;
  simulated?: boolean;
  smsNumber?: string;
  callerId?: string;
  trouble?: string;
  code?: string;
  posts: Reach[];
  unreachable: string[];
  deliveries: Delivery[];
  waiting: PhoneIn[];
}

export interface SimCall {
  id: string;
  state: "ringing" | "connected" | "ended";
  outgoing?: boolean;
  said: string[];
  listening?: boolean;
}

export interface SimScreen {
  number: string;
  texts: { id: string; text: string; sent?: boolean; parts: number }[];
  call?: SimCall;
}

export const isAttempt = (entry: Entry): entry is Entry<Attempt> => entry.kind === "attempt";
export const isPhoneIn = (entry: Entry): entry is Entry<PhoneIn> => entry.kind === "phone-in";
export const isPhoneNumber = (entry: Entry): entry is Entry<PhoneNumber> => entry.kind === "phone-number";

/** Whether an attempt has got through, has come to nothing, or is neither yet. */
export function fateOf({ status }: Attempt): "good" | "bad" | "open" {
  if (["reached", "delivered"].includes(status)) return "good";
  return ["failed", "busy", "no-answer", "unconfirmed"].includes(status) ? "bad" : "open";
}

/** The recorded attempts at one message, each with the entries of its statuses in order. */
export function attemptsAt(entries: Entry[], message: number): Entry<Attempt>[][] {
  const attempts = new Map<string, Entry<Attempt>[]>();
  for (const entry of entries.filter(isAttempt).filter(({ body }) => body.entry === message)) {
    const key = `${entry.body.delivery} ${entry.body.try}`;
    attempts.set(key, [...(attempts.get(key) ?? []), entry]);
  }
  return [...attempts.values()];
}
