import { type Entry, isMessage, isPostChange } from "../../shared/model/api";
import { isCallEvent, isEmergencyEvent } from "../../shared/model/calls";
import { fateOf, isAttempt, isPhoneIn } from "../../shared/model/phone";
import { isDesk, postTrain } from "../../shared/model/posts";
import { isExpired } from "../story";
import type { Given } from "./deliveries";
import { type Clip, type Replay, timeOf } from "./replay";
import type { Span } from "./source";

/** The lane of what is no post's: alarms, emergencies and expired entries. */
export const LINE = "*";

export type Look = "message" | "wrong" | "alarm" | "shown" | "phone" | "failed" | "post" | "expired";

export interface Mark {
  look: Look;
  entry: Entry;
  at: number;
}

/** A call that a post was in, an emergency, or a message's wait for its receipt. */
export interface Bar extends Span {
  look: "call" | "emergency" | "wait";
  entry: Entry;
}

export interface Lane {
  post: string;
  clips: Clip[];
  marks: Mark[];
  bars: Bar[];
}

/** The lane and the look of an entry, if it is drawn as a mark. */
function markOf(entry: Entry): [post: string, look: Look] | undefined {
  if (isMessage(entry)) {
    const { speaker = LINE, outcome, urgent } = entry.body;
    if (outcome === "refused" || outcome === "mismatch") return [speaker, "wrong"];
    return [speaker, entry.kind === "alarm" || outcome === "alarm" || urgent ? "alarm" : "message"];
  }
  if (isAttempt(entry)) return [entry.body.post, fateOf(entry.body) === "bad" ? "failed" : "phone"];
  if (isPhoneIn(entry)) return [entry.body.holder?.post || LINE, "phone"];
  if (isEmergencyEvent(entry) && entry.body.by?.post) return [entry.body.by.post, "alarm"];
  if (isPostChange(entry)) return [entry.body.post, "post"];
  return isExpired(entry) ? [LINE, "expired"] : undefined;
}

/** The posts that are in a call, or the line in an emergency, after one of its events. */
function engagedBy(entry: Entry): { id: string; look: Bar["look"]; posts: string[] } | undefined {
  if (isEmergencyEvent(entry)) {
    return { id: entry.body.id, look: "emergency", posts: entry.body.event === "ended" ? [] : [LINE] };
  }
  if (!isCallEvent(entry)) return undefined;
  const { event, call } = entry.body;
  return { id: call.id, look: "call", posts: event === "ended" ? [] : (call.parties ?? []).map(({ post }) => post) };
}

function* engagementsOf({ entries, range }: Replay): Generator<[post: string, bar: Bar]> {
  const open = new Map<string, Map<string, Bar>>();
  for (const entry of entries) {
    const { id, look, posts } = engagedBy(entry) ?? {};
    if (!id || !look || !posts) continue;
    const bars = open.get(id) ?? new Map<string, Bar>();
    open.set(id, bars);
    for (const [post, bar] of bars) {
      if (posts.includes(post)) continue;
      bars.delete(post);
      yield [post, { ...bar, to: timeOf(entry) }];
    }
    for (const post of posts) if (!bars.has(post)) bars.set(post, { look, entry, from: timeOf(entry), to: range.to });
  }
  for (const bars of open.values()) yield* bars;
}

/** A lane for each post with anything in the range: the line's own, a train's crew, the desks, and then the rest. */
export function lanesOf(replay: Replay, given: Map<string, Given[]>, train?: string): Lane[] {
  const lanes = new Map<string, Lane>();
  const laneOf = (post: string) =>
    lanes.get(post) ?? (lanes.set(post, { post, clips: [], marks: [], bars: [] }).get(post) as Lane);
  const { from, to } = replay.range;
  for (const clip of replay.clips) laneOf(clip.entry.body.post).clips.push(clip);
  for (const entry of replay.told) {
    const [post, look] = markOf(entry) ?? [];
    if (post && look) laneOf(post).marks.push({ look, entry, at: timeOf(entry) });
  }
  for (const [post, bar] of engagementsOf(replay)) if (bar.to >= from && bar.from <= to) laneOf(post).bars.push(bar);
  for (const { post, entry, shown } of [...given.values()].flat()) {
    if (!shown || !isAttempt(shown) || shown.body.entry !== entry.number || !replay.covers(timeOf(shown))) continue;
    laneOf(post).bars.push({ look: "wait", entry, from: timeOf(entry), to: timeOf(shown) });
    laneOf(post).marks.push({ look: "shown", entry: shown, at: timeOf(shown) });
  }
  const rank = ({ post }: Lane) => (post === LINE ? 0 : train && postTrain(post) === train ? 1 : isDesk(post) ? 2 : 3);
  return [...lanes.values()].sort((a, b) => rank(a) - rank(b) || a.post.localeCompare(b.post));
}
