import { batch, signal } from "@preact/signals";
import { type Entry, type Holder, isMessage, type Message, type Snapshot } from "./api";
import { emptyState, fold, type State } from "./ledger";

const KEPT_ENTRIES = 400;

/** What a page knows of its line: the last snapshot, with every later entry folded in. */
export class Feed {
  readonly state = signal(emptyState);
  readonly holders = signal<Holder[]>([]);
  readonly entries = signal<Entry[]>([]);
  /** Urgent messages that went ahead of the journal, until they come again as entries. */
  readonly unrecorded = signal<Entry<Message>[]>([]);
  /** The entry that the state stands after. There is none before the first snapshot. */
  private folded?: number;
  /** The entries are a few from before a reload, and give way to the gateway's. */
  private recalled = false;

  /** The entry to resume after. */
  get last(): number | undefined {
    return this.recalled ? undefined : this.entries.peek().at(-1)?.number;
  }

  /** Takes an entry in, and reports whether it changed the state. */
  add(entry: Entry): boolean {
    if (entry.number <= (this.last ?? 0)) return false;
    const message = isMessage(entry) ? entry.body : undefined;
    const effects = entry.number > (this.folded ?? Number.POSITIVE_INFINITY) ? message?.effects : undefined;
    batch(() => {
      this.entries.value = [...(this.recalled ? [] : this.entries.value.slice(1 - KEPT_ENTRIES)), entry];
      this.recalled = false;
      if (message?.unrecorded) this.unrecorded.value = this.unrecordedBut(message);
      if (effects) this.state.value = fold(this.state.value, effects);
    });
    return effects !== undefined;
  }

  addUnrecorded(entry: Entry<Message>) {
    this.unrecorded.value = [...this.unrecordedBut(entry.body), entry];
  }

  restore({ number, state, holders }: Snapshot) {
    this.folded = number;
    batch(() => {
      this.state.value = { ...emptyState, ...state };
      this.holders.value = holders;
    });
  }

  /** Shows what was known before a reload, until the gateway is heard. */
  recall(state: State, entries: Entry[]) {
    this.recalled = true;
    this.state.value = { ...emptyState, ...state };
    this.entries.value = entries;
  }

  /** Drops entries that the gateway's journal does not have. */
  forget() {
    this.folded = undefined;
    this.entries.value = [];
  }

  private unrecordedBut({ command }: Message) {
    return this.unrecorded.value.filter(({ body }) => body.command?.id !== command?.id);
  }
}
