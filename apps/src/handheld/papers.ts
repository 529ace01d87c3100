import type { Exchange, Leg, State, Text } from "../shared/model/ledger";
import { postTrain } from "../shared/model/posts";

/** The rows of the ledger that a post carries about. */
interface Papers {
  orders?: Record<string, { number: number; train: string; status: string; issued: Exchange }>;
  possessions?: Record<string, { exchange: number; holder: string; legs: Leg[]; status: string }>;
  keys?: Record<string, { exchange: number; holder: string; place: string; status: string }>;
  matters?: Record<string, { kind: string; speaker: string; train?: string; words: Text; since: string }>;
  trains: Record<string, { latestPermit?: number }>;
}

const papersOf = (state: State) => state as object as Papers;

/** The written orders of a post's train, its own possessions and keys, and what it has begun and must end. */
export function inForceFor(state: State, post: string) {
  const { orders = {}, possessions = {}, keys = {}, matters = {} } = papersOf(state);
  const train = postTrain(post);
  const inForce = ({ status }: { status: string }) => status === "in-force";
  return {
    orders: Object.values(orders).filter((order) => inForce(order) && order.train === train),
    possessions: Object.values(possessions).filter((works) => inForce(works) && works.holder === post),
    keys: Object.values(keys).filter((keys) => inForce(keys) && keys.holder === post),
    matters: Object.values(matters).filter((matter) => matter.speaker === post || matter.train === train),
  };
}

/** The kinds of matter that are open, but for those of other trains. */
export function begunFor(state: State, post: string): string[] {
  const own = postTrain(post);
  return Object.values(papersOf(state).matters ?? {})
    .filter(({ train }) => !own || !train || train === own)
    .map(({ kind }) => kind);
}

/** The exchanges that a report could end: its train's latest permit, and the post's possessions and keys. */
export function groundsOf(state: State, post: string, train = postTrain(post)): number[] {
  const { possessions = {}, keys = {}, trains } = papersOf(state);
  const held = [...Object.values(possessions), ...Object.values(keys)].filter(({ holder }) => holder === post);
  return [trains[train]?.latestPermit ?? 0, ...held.map(({ exchange }) => exchange)].filter(Boolean);
}
