import { type Entry, isMessage, type Message } from "../shared/model/api";
import { postTrain } from "../shared/model/posts";

const FRESH_MS = 10 * 60_000;

/**
 * What a post has been told since it last spoke that needs no answer, and so is in no step and no notice.
 * An order is never news, not even once its exchange has closed: it may have been withdrawn.
 */
export function newsFor(post: string, entries: Entry[], now: number): Entry<Message>[] {
  const messages = entries.filter(isMessage);
  return messages
    .slice(messages.findLastIndex(({ body }) => body.speaker === post) + 1)
    .filter(({ body, time }) => body.listener === post && now - Date.parse(time) < FRESH_MS)
    .filter(({ body }) => body.outcome === "ok" && !body.urgent && !body.effects?.exchanges?.[body.exchange ?? 0]);
}

/** Whether a message is from a post, to it, or about its train. */
export function concerns({ speaker, listener, train, alarms }: Message, post: string): boolean {
  const own = postTrain(post);
  return (
    [speaker, listener].includes(post) || train === own || Boolean(alarms?.some(({ trains }) => trains?.includes(own)))
  );
}
