import type { Entry, Message } from "../shared/model/api";
import type { Exchange, State } from "../shared/model/ledger";
import { postId, postKind, postTrain } from "../shared/model/posts";
import { actOf, type Rulebook } from "../shared/model/rulebook";
import { inForceFor } from "./papers";

/** What a crew may do now. Only "go" lets the train move, or "signals" on an interlocked line. */
export type Authority =
  | { is: "not-signed-on" | "stand" | "signals" | "read-back" | "waiting" }
  | { is: "asked"; to: string }
  | { is: "go"; to: string; toSignal: boolean; chainage?: string }
  | { is: "stop"; why: "order" | "standing" | "contested" | "withdrawn" | "all" }
  | Charge;

/** What a post without a train has in hand. Only "possession" closes the line to trains. */
export type Charge =
  | { is: "read-back" | "no-possession" | "works-asked" | "on-watch" | "post-closed" }
  | { is: "possession"; from: string; to: string }
  | { is: "keys"; place: string };

/** Reads off the line what a works leader, an attendant or a flagman has in hand. */
export function chargeOf(book: Rulebook, state: State, post: string): Charge {
  const exchanges = Object.values(state.exchanges);
  const granted = ({ form }: Exchange) =>
    ["possession", "possession-handover", "key-release"].includes(actOf(book, form) ?? "");
  if (exchanges.some((exchange) => exchange.listener === post && exchange.readBack?.length && granted(exchange))) {
    return { is: "read-back" };
  }
  const { possessions, keys } = inForceFor(state, post);
  const [works] = possessions;
  if (works) return { is: "possession", from: works.legs[0]?.from ?? "", to: works.legs.at(-1)?.to ?? "" };
  if (keys[0]) return { is: "keys", place: keys[0].place };
  if (postKind(post) !== "worker") return { is: state.closed[postId(post)] ? "post-closed" : "on-watch" };
  return { is: exchanges.some(({ speaker, asked }) => asked && speaker === post) ? "works-asked" : "no-possession" };
}

/**
 * Reads a crew post's authority off the line. Whatever is doubtful or unknown gives something other than "go".
 * A stop order counts even before it is on the ledger.
 */
export function authorityOf(book: Rulebook, state: State, unrecorded: Entry<Message>[], post: string): Authority {
  const train = postTrain(post);
  const exchanges = Object.values(state.exchanges).filter((exchange) => exchange.train === train);
  const permits = Object.values(state.permits)
    .filter((permit) => permit.train === train && !permit.lineClear)
    .sort((a, b) => a.exchange - b.exchange);
  const newest = permits.at(-1);
  const stopAhead = unrecorded.some(
    ({ body }) => body.train === train && body.outcome !== "refused" && actOf(book, body.form) === "stop",
  );

  if (exchanges.some(({ form }) => actOf(book, form) === "stop") || stopAhead) {
    return { is: "stop", why: "order" };
  }
  if (Object.values(state.holds).some((hold) => hold.train === train && hold.contested)) {
    return { is: "stop", why: "contested" };
  }
  if (permits.some(({ status }) => status === "withdrawing")) return { is: "stop", why: "withdrawn" };
  if (state.trains[train]?.halted) return { is: "stop", why: "standing" };
  if (!state.trains[train]?.crew?.includes(post)) return { is: "not-signed-on" };

  if (newest?.status === "in-force") {
    const { to, toSignal = false, chainage } = newest;
    return { is: "go", to, toSignal, ...(chainage && { chainage }) };
  }
  if (newest?.status === "pending") {
    const order = state.exchanges[newest.exchange];
    return { is: order?.listener === post && order.readBack?.length ? "read-back" : "waiting" };
  }
  if (book.working === "interlocked") return { is: "signals" };
  const request = exchanges.find(
    ({ form, speaker }) => actOf(book, form) === "request" && postTrain(speaker) === train,
  );
  return request ? { is: "asked", to: request.fields.to ?? "" } : { is: "stand" };
}
