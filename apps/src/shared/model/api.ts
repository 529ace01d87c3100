/** The JSON shapes of the gateway's API. docs/api.md is their manual. */

import type { Call, Emergency } from "./calls";
import type { Alarm, Effects, Fields, State, Text } from "./ledger";
import type { PhoneState, SimScreen } from "./phone";

/** The forms of a listener's read-back and of a witness's confirmation, which every line has and no rulebook lists. */
export const READ_BACK = "readback";
export const WITNESS = "witness";

/** Whether a form repeats the fields of an order. */
export const repeats = (form: string | undefined) => form === READ_BACK || form === WITNESS;

export interface Person {
  id: string;
  name: string;
  simulated?: boolean;
}

export interface Sample {
  person: Person;
  roles: string[];
  line?: string;
  post?: string;
}

export interface Account {
  token: string;
  person: Person;
  roles: string[];
}

export interface LineName {
  id: string;
  number: string;
  name: string;
}

export interface Holder {
  post: string;
  person: Person;
  device: string;
  online?: boolean;
  /** The number of a telephone in a call. Its post and person are then only what caller ID suggests. */
  byPhone?: string;
}

/** A command before it has its id and its sender's post. */
export interface Draft {
  listener: string;
  form?: string;
  fields?: Fields;
  text?: string;
  exchange?: number;
  spoken?: Spoken;
}

export interface Command extends Draft {
  id: string;
  post: string;
  /** When a report that had to wait was made. */
  made?: string;
}

/** Marks a command as the log of something said, by the sender or by another post. */
export interface Spoken {
  by?: string;
  transmissions: number[];
}

export interface Reason {
  code: string;
  text: Text;
  train?: string;
  cite?: string;
}

export interface Decision {
  speaker?: string;
  listener?: string;
  form?: string;
  fields?: Fields;
  train?: string;
  words?: Text;
  received?: string;
  exchange?: number;
  thread?: number;
  outcome: string;
  reasons?: Reason[];
  warnings?: Reason[];
  mismatch?: string[];
  alarms?: Alarm[];
  urgent?: boolean;
  correction?: boolean;
  effects?: Effects;
}

export interface Message extends Decision {
  command?: { id: string; made?: string };
  person?: Person;
  device?: string;
  unrecorded?: string;
  /** It came while the line was on hold, and waited in a gateway's own chain. Such a report frees no track. */
  kept?: boolean;
  channel?: string;
  byPhone?: string;
  /** A text or keys with the code masked, and whether only caller ID vouches for them. */
  asSent?: string;
  unverified?: boolean;
  /** Who logged a spoken message, its transmissions, and why they do not count as its record. */
  confirmedBy?: Holder;
  audio?: { transmission: number }[];
  audioFault?: string;
  audioFaultCode?: string;
}

export interface Transmission extends Holder {
  callKind?: string;
  to?: string[];
  listeners?: Holder[];
  /** When it was spoken, if that was while the line was on hold. */
  kept?: string;
}

export interface Seal {
  transmission: number;
  durationMs: number;
  dropped?: number;
  /** Packets that never arrived. */
  lost?: number;
  cut?: boolean;
  details?: { heard: (Holder & { fromMs: number; toMs: number })[] | null };
}

/** An entry of a line's journal. Its number is 0 while it is unrecorded. */
export interface Entry<Body = unknown> {
  number: number;
  time: string;
  kind: string;
  hash?: string;
  body: Body;
}

export interface Step {
  form: string;
  listener: string;
  train?: string;
  exchange?: number;
  fields?: Fields;
  ask?: string[];
  due?: boolean;
  words?: Text;
  reasons?: Reason[];
  warnings?: Reason[];
  /** Why a block post must keep the train at its signal. */
  hold?: Reason[];
}

export interface Snapshot {
  number: number;
  state: State;
  holders: Holder[];
  rulebook: string;
}

export interface Floor {
  call?: string;
  speaker?: Holder;
  speakers?: Holder[];
  queued?: number;
  mine?: boolean;
  ended?: string;
}

/** The data of each frame that the gateway sends unasked. */
export interface Frames {
  entry: Entry;
  unrecorded: Entry<Message>;
  snapshot: Snapshot;
  holders: Holder[];
  displaced: Holder;
  floor: Floor;
  calls: { tuned: string; calls: Call[] | null };
  emergency: Emergency;
  phone: PhoneState;
  "sim-phone": SimScreen;
  heartbeat: { time: string; recording: boolean; held?: string };
}

export const isMessage = (entry: Entry): entry is Entry<Message> => entry.kind === "message" || entry.kind === "alarm";
export const isTransmission = (entry: Entry): entry is Entry<Transmission> => entry.kind === "transmission";
export const isSeal = (entry: Entry): entry is Entry<Seal> => entry.kind === "transmission-end";
export const isPostChange = (entry: Entry): entry is Entry<Holder> =>
  entry.kind === "post-taken" || entry.kind === "post-left";

/** Whether an entry can have something for a post: as its listener, or through an exchange that it changes. */
export const mayBeFor = (entry: Entry, post: string) =>
  isMessage(entry) && (entry.body.listener === post || entry.body.effects?.exchanges !== undefined);

/** The seals among some entries, by the number of their transmission. */
export function sealsOf(entries: Entry[]): Map<number, Seal> {
  return new Map(entries.filter(isSeal).map(({ body }) => [body.transmission, body]));
}

/** The latest attempt to repeat an exchange, by one post or by any, if it was wrong. */
export function wrongReadBack(entries: Entry[], exchange: number | undefined, by?: string): Entry<Message> | undefined {
  const last = entries
    .filter(isMessage)
    .findLast(({ body }) => repeats(body.form) && body.exchange === exchange && (!by || body.speaker === by));
  return last?.body.mismatch?.length ? last : undefined;
}

export const isSpoken = ({ channel }: Message) => channel === "voice" || channel === "phone";

/** Whether the order that opened an exchange was spoken. */
export function givenByVoice(entries: Entry[], exchange: number | undefined): boolean {
  return entries
    .filter(isMessage)
    .some(
      ({ body }) =>
        isSpoken(body) &&
        body.exchange === exchange &&
        body.outcome === "ok" &&
        !repeats(body.form) &&
        (body.confirmedBy?.post ?? body.speaker) === body.speaker,
    );
}

/** The reasons to show. Where the audio is at fault, that fault says more than the rules' `unrecorded`. */
export function reasonsOf({ reasons, audioFault }: Message): Reason[] | undefined {
  return audioFault ? reasons?.filter(({ code }) => code !== "unrecorded") : reasons;
}
