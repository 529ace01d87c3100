/** The state of a line, as messaging/ledger writes it. Only the keys that the pages read are listed. */

/** One sentence or label, by language code. */
export type Text = Record<string, string>;
export type Fields = Record<string, string>;
export type Direction = "odd" | "even";

export interface Leg {
  from: string;
  to: string;
}

export interface Train {
  number: string;
  direction: Direction;
  kind?: string;
  length?: number;
  phone?: string;
  key?: string;
  crew?: string[];
  position?: { place?: string; leg?: Leg; atSignal?: boolean; moving?: boolean; chainage?: string; since?: string };
  /** Ordered to stop, and not yet told to go on. */
  halted?: boolean;
  commsFailed?: boolean;
  overdue?: boolean;
}

export interface Permit {
  exchange: number;
  train: string;
  holder: string;
  to: string;
  toSignal?: boolean;
  /** Ends the permit on the open line, short of its "to". */
  chainage?: string;
  lineClear?: boolean;
  status: string;
}

export interface Hold {
  train: string;
  leg?: Leg;
  place?: string;
  track?: string;
  status: string;
  contested?: boolean;
}

export interface Exchange {
  number: number;
  form: string;
  speaker: string;
  listener: string;
  train?: string;
  fields: Fields;
  words: Text;
  opened: string;
  readBack?: string[];
  /** The witnesses still needed: any one post of each list. They repeat the safety fields. */
  witnesses?: string[][];
  safety?: string[];
  extra?: string[];
  /** The id of who spoke, who may since have handed the post over. */
  person?: string;
  asked?: boolean;
  overdue?: boolean;
}

export interface Alarm {
  number: number;
  code: string;
  text: Text;
  trains?: string[];
  raised: string;
}

export interface State {
  trains: Record<string, Train>;
  permits: Record<string, Permit>;
  holds: Record<string, Hold>;
  exchanges: Record<string, Exchange>;
  keys: Record<string, { place: string; holder: string; status: string }>;
  blocked: Record<string, { place: string; track: string }>;
  possessions: Record<string, { legs: Leg[]; status: string }>;
  alarms: Record<string, Alarm>;
  conditions: Record<string, string>;
  /** The blocks whose interlocking has failed. */
  failed: Record<string, Leg>;
  /** The block posts that are out of service, by place. */
  closed: Record<string, boolean>;
}

/** Rows by table and key. A row replaces the one under its key, and null removes it. */
export type Effects = Record<string, Record<string, unknown>>;

export const emptyState: State = {
  trains: {},
  permits: {},
  holds: {},
  exchanges: {},
  keys: {},
  blocked: {},
  possessions: {},
  alarms: {},
  conditions: {},
  failed: {},
  closed: {},
};

/** Returns the state after one entry. Tables that this page does not know are folded like the rest. */
export function fold(state: State, effects: Effects): State {
  const next: Effects = { ...state };
  for (const [table, patch] of Object.entries(effects)) {
    next[table] = Object.fromEntries(Object.entries({ ...next[table], ...patch }).filter(([, row]) => row !== null));
  }
  return { ...state, ...next };
}

export function directionOf(train: string): Direction {
  return Number(train) % 2 === 1 ? "odd" : "even";
}
