import type { Draft, Entry, Message, Step } from "../shared/model/api";
import type { Emergency } from "../shared/model/calls";
import type { State, Text } from "../shared/model/ledger";
import type { PhoneState } from "../shared/model/phone";
import type { Rulebook } from "../shared/model/rulebook";
import { stored } from "../shared/storage";
import type { Outlook } from "./reports";

export interface Cell {
  text?: string;
  words?: Text;
}

export interface Remark {
  text: string;
  column?: string;
  correction?: boolean;
}

/** A train sheet, and when it was fetched. */
export interface TrainSheet {
  fetched: number;
  heads?: (Cell & { title: Text })[];
  columns: { id: string; title: Text }[];
  rows: { id: string; cells: Record<string, Cell>; note?: Text; void?: boolean; remarks?: Remark[] }[];
  remarks?: Remark[];
}

/** The last that a post knew of its line. It is shown as not live, and only until the gateway is heard. */
interface Parts {
  book: Rulebook;
  line: {
    state: State;
    entries: Entry[];
    unrecorded: Entry<Message>[];
    steps: Step[];
    emergency?: Emergency;
    phone?: PhoneState;
    outlook?: Outlook;
    /** The reports that were answered after the outlook was. */
    sent: Draft[];
  };
  sheet: TrainSheet;
  clock: { heardAt: number; skew: number };
}

const NAMES = ["book", "line", "sheet", "clock"] as const;
/** Changes whenever the parts do, so that no version reads another's. */
const SHAPE = 1;

const slot = <Name extends keyof Parts>(name: Name) =>
  stored<{ owner: string; value: Parts[Name] }>("localStorage", `handheld.picture.${name}`);

/** One person's picture of one post. The device keeps only the latest. */
export class Picture {
  private readonly owner: string;

  constructor(person: string, line: string, post: string) {
    this.owner = JSON.stringify([SHAPE, person, line, post]);
  }

  get<Name extends keyof Parts>(name: Name): Parts[Name] | undefined {
    const kept = slot(name).get();
    return kept?.owner === this.owner ? kept.value : undefined;
  }

  /** A part that cannot be written is removed: an older one must not be shown with a newer age. */
  set<Name extends keyof Parts>(name: Name, value: Parts[Name]) {
    if (!slot(name).set({ owner: this.owner, value })) slot(name).set(undefined);
  }

  /** Forgets it all, and with that the post's code. */
  clear() {
    for (const name of NAMES) if (this.get(name)) slot(name).set(undefined);
  }
}
