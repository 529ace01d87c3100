/** The JSON shapes of calls and emergencies. docs/socket.md is their manual. */
import type { Entry, Holder } from "./api";

/** The id and the kind of a line's open channel. */
export const OPEN = "open";
/** In place of a post: the desk of the district where the caller is. */
export const MY_DISPATCHER = "dispatcher";

export interface Party extends Holder {
  state: "ringing" | "connected" | "holding";
  since: string;
}

export interface Call {
  id: string;
  kind: string;
  caller: Holder;
  opened: string;
  urgent?: boolean;
  train?: string;
  parties: Party[];
}

export interface Dial {
  kind?: "crew" | "conference";
  to?: string[];
  train?: string;
  exchange?: number;
  urgent?: boolean;
  /** Rings the post's telephone, and not its radio. */
  phone?: boolean;
}

export interface Receipt extends Holder {
  got?: string;
  confirmed?: string;
}

export interface Emergency {
  id: string;
  alert: number;
  raised: string;
  callers: Holder[];
  stop?: boolean;
  unrecorded?: boolean;
  got?: boolean;
  confirmed?: boolean;
  receipts?: Receipt[];
  endedBy?: Holder;
}

export interface Replay {
  number: number;
  time: string;
  speaker: Holder;
  callKind: string;
  durationMs: number;
  part: "said" | "heard" | "missed";
}

export interface CallEvent {
  event: string;
  at: string;
  by?: Holder;
  to?: string;
  /** Why a telephone was lost. */
  reason?: string;
  call: Call;
}

export interface EmergencyEvent {
  event: string;
  id: string;
  /** When it happened, which is always before its entry. */
  unrecorded: string;
  by?: Holder;
  stop?: boolean;
  receipts?: Receipt[];
}

export const isCallEvent = (entry: Entry): entry is Entry<CallEvent> => entry.kind === "call";
export const isEmergencyEvent = (entry: Entry): entry is Entry<EmergencyEvent> => entry.kind === "emergency";

/** The call or the emergency that an entry is an event of. */
export function occasionOf(entry: Entry): string | undefined {
  if (isCallEvent(entry)) return entry.body.call.id;
  return isEmergencyEvent(entry) ? entry.body.id : undefined;
}

/** A telephone is never the radio of the post that its number suggests. */
export const isRadioOf = (party: Holder, post: string) => party.post === post && !party.byPhone;
export const sameParty = (a: Holder, b: Holder) => a.post === b.post && a.byPhone === b.byPhone;
export const partOf = (call: Call, post: string) => call.parties.find((party) => isRadioOf(party, post))?.state;
export const othersIn = (call: Call, post: string) => call.parties.filter((party) => !isRadioOf(party, post));

/** The gateway makes every call with a telephone a conference. Between two it is simply a phone call. */
export function kindOf({ kind, caller, parties }: Call): string {
  const all = parties ?? [];
  return all.length <= 2 && [caller, ...all].some(({ byPhone }) => byPhone) ? "phone" : kind;
}

/** How a call stands for one post. "calling" and "on-hold" are a connection with nobody at the other end. */
export function standingIn(call: Call, post: string): Party["state"] | "calling" | "on-hold" {
  const own = partOf(call, post) ?? "ringing";
  const others = othersIn(call, post).map(({ state }) => state);
  if (own !== "connected" || others.includes("connected")) return own;
  return others.includes("holding") ? "on-hold" : "calling";
}

export function receiptState({ got, confirmed }: Receipt) {
  return confirmed ? "confirmed" : got ? "got" : "unreached";
}

/** Those who must still be reached come first. */
export function byNeed(receipts: Receipt[]): Receipt[] {
  const rank = (receipt: Receipt) => ["unreached", "got", "confirmed"].indexOf(receiptState(receipt));
  return receipts.toSorted((a, b) => rank(a) - rank(b) || a.post.localeCompare(b.post));
}
