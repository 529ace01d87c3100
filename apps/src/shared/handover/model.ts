/** The JSON shapes of handovers, and how two lists of what is open differ. */
import type { Entry, Holder } from "../model/api";
import type { Leg, Text } from "../model/ledger";

export interface OpenItem {
  kind: string;
  key: string;
  train?: string;
  form?: string;
  post?: string;
  place?: string;
  track?: string;
  legs?: Leg[];
  masterKey?: string;
  status?: string;
  words?: Text;
}

export interface Handover {
  offer: number;
  offered: string;
  by: Holder;
  note?: string;
  items: OpenItem[];
  digest: string;
}

export interface Handovers {
  offers: Handover[];
  lost?: { by: Holder; at: string };
}

export type PostChange = Holder & { from?: Holder; handover?: Handover; note?: string };

/** Whether an entry offers a post, takes an offer back, or changes a holder. */
export const isOfPost = (entry: Entry): entry is Entry<PostChange> =>
  ["handover-offered", "handover-withdrawn", "post-taken", "post-left"].includes(entry.kind);

export const idOf = ({ kind, key }: OpenItem) => `${kind} ${key}`;

export interface Compared {
  item: OpenItem;
  change?: "new" | "changed" | "ended";
}

/** A list with its changes since an earlier one marked, followed by what has ended. */
export function compare(earlier: OpenItem[], now: OpenItem[]): Compared[] {
  const before = new Map(earlier.map((item) => [idOf(item), item]));
  const marked = now.map((item): Compared => {
    const was = before.get(idOf(item));
    before.delete(idOf(item));
    if (!was) return { item, change: "new" };
    return JSON.stringify(was) === JSON.stringify(item) ? { item } : { item, change: "changed" };
  });
  return [...marked, ...[...before.values()].map((item): Compared => ({ item, change: "ended" }))];
}
