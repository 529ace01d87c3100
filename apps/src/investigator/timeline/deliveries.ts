import { type Authority, authorityOf } from "../../handheld/authority";
import { type Entry, type Holder, isMessage, type Message, repeats } from "../../shared/model/api";
import type { Exchange } from "../../shared/model/ledger";
import { type Attempt, fateOf, isAttempt, PLAIN_PHONE } from "../../shared/model/phone";
import { LOG, postTrain } from "../../shared/model/posts";
import type { Rulebook } from "../../shared/model/rulebook";
import type { Replay } from "./replay";

/** A message for a post, and the first entries that show it to have arrived. */
export interface Given {
  post: string;
  entry: Entry<Message>;
  /** The app's receipt, for this message or a later one, or else an answer sent from the app. */
  shown?: Entry;
  /** A text that was delivered, or a call that was confirmed. */
  phoned?: Entry<Attempt>;
  /** Whether any attempt names it. */
  tried?: boolean;
}

/** Whom a message was for: its listener, the witnesses that it calls on, and whoever may now act on an order. */
function addresseesOf(replay: Replay, { number, kind, body }: Entry<Message>): string[] {
  if (kind !== "message" || body.outcome === "refused" || body.outcome === "mismatch") return [];
  const before = replay.sceneAfter(number - 1).state?.exchanges ?? {};
  const posts = [body.listener];
  for (const [key, now] of Object.entries((body.effects?.exchanges ?? {}) as Record<string, Exchange | null>)) {
    if (now && !before[key]) posts.push(...(now.witnesses?.flat() ?? []));
    if (!now && repeats(body.form) && key === String(body.exchange)) posts.push(before[key]?.listener);
  }
  const sender = body.confirmedBy?.post ?? body.speaker;
  return [...new Set(posts)].filter((post): post is string => Boolean(post) && post !== LOG && post !== sender);
}

/** What each post was given, in order. */
export function deliveriesOf(replay: Replay): Map<string, Given[]> {
  const byPost = new Map<string, Given[]>();
  const listOf = (post: string) => byPost.get(post) ?? (byPost.set(post, []).get(post) as Given[]);
  const give = (post: string, entry: Entry<Message>) => {
    const list = listOf(post);
    const known = list.findLast((given) => given.entry === entry);
    if (known) return known;
    const given: Given = { post, entry };
    list.splice(list.findLastIndex((earlier) => earlier.entry.number < entry.number) + 1, 0, given);
    return given;
  };
  const confirm = (post: string, upTo: number, proof: Entry) => {
    for (const given of listOf(post)) if (given.entry.number <= upTo) given.shown ??= proof;
  };
  for (const entry of replay.entries) {
    if (isMessage(entry)) {
      const { speaker = "", channel, exchange, form } = entry.body;
      const answered = channel === "app" && repeats(form) && listOf(speaker).findLast(isOf(exchange));
      if (answered) confirm(speaker, answered.entry.number, entry);
      for (const post of addresseesOf(replay, entry)) give(post, entry);
    } else if (isAttempt(entry) && entry.body.entry) {
      const message = replay.entry(entry.body.entry);
      const given = message && isMessage(message) ? give(entry.body.post, message) : undefined;
      if (given) given.tried = true;
      if (fateOf(entry.body) !== "good") continue;
      if (entry.body.channel === "app") confirm(entry.body.post, entry.body.entry, entry);
      else if (given) given.phoned ??= entry;
    }
  }
  return byPost;
}

const isOf = (exchange: number | undefined) => (given: Given) =>
  given.entry.body.exchange === exchange && !repeats(given.entry.body.form);

/** One post's device at a moment. */
export interface Handheld {
  holder: Holder;
  /** The latest message that it had confirmed, and those that it had not. */
  confirmed?: Given;
  unconfirmed: Given[];
  /** A crew's banner by what it had confirmed, and by all that it had been given if that is another. */
  banner?: Authority;
  ifReached?: Authority;
}

const ALL_STOP: Authority = { is: "stop", why: "all" };

/** Each holder's device after an entry, by what was known then: a later receipt does not count. */
export function handheldsAfter(
  replay: Replay,
  given: Map<string, Given[]>,
  book: Rulebook,
  number: number,
): Handheld[] {
  const { holders, state, emergency } = replay.sceneAfter(number);
  return holders.map((holder) => {
    const { post, person, device } = holder;
    const theirs = ({ entry }: Given) =>
      entry.number <= number &&
      replay.sceneAfter(entry.number).holders.some((then) => then.post === post && then.person.id === person.id);
    const mine = (given.get(post) ?? []).filter(theirs);
    const isShown = ({ shown }: Given) => shown !== undefined && shown.number <= number;
    // A simulated colleague has no screen, and is taken to have whatever the record is silent about.
    const unconfirmed = mine.filter((one) => !isShown(one) && (one.tried || !person.simulated));
    const handheld = { holder, confirmed: mine.findLast(isShown), unconfirmed };
    if (!postTrain(post) || !state || device === PLAIN_PHONE) return handheld;

    const seen = unconfirmed[0] ? replay.sceneAfter(unconfirmed[0].entry.number - 1).state : state;
    const stopped = emergency?.stop && (person.simulated || emergency.receipts[post]?.got);
    const banner = stopped ? ALL_STOP : seen && authorityOf(book, seen, [], post);
    const latest = emergency?.stop ? ALL_STOP : authorityOf(book, state, [], post);
    return { ...handheld, banner, ...(JSON.stringify(latest) !== JSON.stringify(banner) && { ifReached: latest }) };
  });
}
