import { signal } from "@preact/signals";
import type { Entry } from "../../shared/model/api";
import { type Deck, SPEEDS } from "./deck";
import { within } from "./onward";
import { countWhile, placeOf } from "./replay";
import type { Span } from "./source";

const NARROWEST_MS = 2000;
/** The length of a loop of which only one end has been given. */
const LOOP_MS = 10_000;

/** What a person can do to a timeline, by mouse or by keyboard. */
export class Controls {
  /** The part of the range that is on the screen. */
  readonly view;

  constructor(readonly deck: Deck) {
    this.view = signal(deck.replay.range);
  }

  show(span: Span) {
    this.view.value = within(span, this.deck.replay.range);
  }

  /** Narrows the view by a factor, and leaves one instant where it is. */
  zoom(factor: number, pivot = this.deck.at.peek()) {
    const { from, to } = this.view.peek();
    const length = Math.max((to - from) / factor, NARROWEST_MS);
    const share = pivot >= from && pivot <= to ? (pivot - from) / (to - from) : 0.5;
    this.show({ from: pivot - length * share, to: pivot + length * (1 - share) });
  }

  pan(ms: number) {
    const { from, to } = this.view.peek();
    this.show({ from: from + ms, to: to + ms });
  }

  /** Turns the page when the playhead has left it. */
  follow(at: number) {
    const { from, to } = this.view.peek();
    if (at < from || at > to) this.pan(at - from - (to - from) / 5);
  }

  go(entry: Entry) {
    this.deck.seek(placeOf(entry), entry.number);
  }

  /** Goes to the next entry or the one before, by their numbers. */
  step(by: 1 | -1) {
    const { replay, number, at } = this.deck;
    const passed = countWhile(replay.told, (entry) => entry.number <= number.peek());
    const last = replay.told[passed - 1];
    const onIt = last?.number === number.peek() && at.peek() - placeOf(last) < 1000;
    const target = replay.told[by > 0 ? passed : passed - (onIt ? 2 : 1)];
    if (target) this.go(target);
  }

  setSpeed(speed: number) {
    this.deck.change(() => {
      this.deck.speed.value = speed;
    });
  }

  setLoop(loop: Span | undefined) {
    this.deck.change(() => {
      this.deck.loop.value = loop && within(loop, this.deck.replay.range);
    });
  }

  /** Ends the loop, or begins one over the transmission at the playhead or the next few seconds. */
  toggleLoop() {
    const at = this.deck.at.peek();
    const clip = this.deck.replay.clips.findLast(({ from, to }) => from <= at && at < to);
    const loop = clip ? { from: clip.from - 500, to: clip.to + 500 } : { from: at, to: at + LOOP_MS };
    this.setLoop(this.deck.loop.peek() ? undefined : loop);
  }

  toggleSkipping() {
    this.deck.skipping.value = !this.deck.skipping.peek();
  }

  toggleLane(list: "muted" | "solo", post: string) {
    const posts = this.deck[list].peek();
    this.deck.change(() => {
      this.deck[list].value = posts.includes(post) ? posts.filter((other) => other !== post) : [...posts, post];
    });
  }

  /** What a key does, if anything. */
  actionOf({ key, shiftKey }: Pick<KeyboardEvent, "key" | "shiftKey">): (() => void) | undefined {
    const { deck } = this;
    const [at, loop] = [deck.at.peek(), deck.loop.peek()];
    const move = (seconds: number) => () => deck.seek(at + seconds * 1000);
    const faster = (by: number) => () =>
      this.setSpeed(SPEEDS[SPEEDS.indexOf(deck.speed.peek()) + by] ?? deck.speed.peek());
    const actions: Record<string, () => void> = {
      " ": () => deck.toggle(),
      arrowleft: move(shiftKey ? -1 : -5),
      arrowright: move(shiftKey ? 1 : 5),
      pageup: move(-60),
      pagedown: move(60),
      arrowup: () => this.step(-1),
      arrowdown: () => this.step(1),
      home: () => deck.seek(deck.replay.range.from),
      end: () => deck.seek(deck.replay.range.to),
      "+": () => this.zoom(2),
      "-": () => this.zoom(0.5),
      ",": faster(-1),
      ".": faster(1),
      i: () => this.setLoop({ from: at, to: loop && loop.to > at ? loop.to : at + LOOP_MS }),
      o: () => this.setLoop({ from: loop && loop.from < at ? loop.from : at - LOOP_MS, to: at }),
      l: () => this.toggleLoop(),
      s: () => this.toggleSkipping(),
    };
    return actions[key.toLowerCase()];
  }
}
