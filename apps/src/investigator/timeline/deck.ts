import { batch, computed, signal } from "@preact/signals";
import { isMessage } from "../../shared/model/api";
import { onward } from "./onward";
import { type Clip, type Replay, timeOf } from "./replay";
import { Sound } from "./sound";
import type { Source, Span } from "./source";

export const SPEEDS = [0.5, 0.75, 1, 1.25, 1.5, 2];

const TICK_MS = 25;
/** Audio is fetched this far ahead of the playhead, and kept this far from it. */
const AHEAD_MS = 3000;
const KEPT_MS = 30_000;
/** How far speech can begin before its entry, which is made at the grant. */
const EARLY_MS = 2000;
/** How long a written message holds up the skipping of silence. */
const READING_MS = 1500;
/** Time for the browser to take a sound in before it is due. */
const LEAD_SECONDS = 0.02;

/**
 * Plays a replay's lanes together. The audio hardware's clock moves the playhead, and each sound is scheduled on
 * that clock at its journal time, so they cannot drift apart. When a sound is late, the playhead waits for it.
 * Audio is fetched only while playing and forgotten on pausing, so that the source sees every playback.
 */
export class Deck {
  readonly at;
  readonly status = signal<"paused" | "playing" | "waiting">("paused");
  readonly speed = signal(1);
  readonly skipping = signal(false);
  readonly loop = signal<Span>();
  readonly muted = signal<string[]>([]);
  readonly solo = signal<string[]>([]);
  /** Why transmissions could not be played, by their numbers. */
  readonly failures = signal<Record<number, unknown>>({});
  /** An entry that was chosen. Time alone could not tell it from others of the same instant. */
  private readonly pinned = signal<number>();
  /** The last entry that has happened. */
  readonly number = computed(() => this.pinned.value ?? this.replay.numberAt(this.at.value));

  private readonly readings: Span[];
  private context?: AudioContext;
  private timer?: ReturnType<typeof setInterval>;
  /** The audio clock's reading at an instant of the journal, while it runs. */
  private anchor?: { clock: number; at: number };
  private sounds = new Map<Clip, Sound | "loading" | "failed">();
  private readonly nodes = new Map<Clip, AudioBufferSourceNode>();

  constructor(
    readonly replay: Replay,
    private readonly source: Pick<Source, "audio">,
  ) {
    this.at = signal(replay.range.from);
    this.readings = replay.told
      .filter((entry) => isMessage(entry) || entry.kind === "emergency")
      .map((entry) => ({ from: timeOf(entry), to: timeOf(entry) + READING_MS }));
  }

  isAudible(post: string): boolean {
    return this.solo.value.length > 0 ? this.solo.value.includes(post) : !this.muted.value.includes(post);
  }

  /** Opens the audio device. That takes long enough to be done before the first press of Play. */
  open(): AudioContext {
    this.context ??= new AudioContext();
    return this.context;
  }

  play() {
    if (this.timer) return;
    this.open().resume();
    const { from, to } = this.loop.value ?? this.replay.range;
    if (this.at.value >= to || this.at.value < from) this.seek(from);
    this.failures.value = {};
    this.timer = setInterval(() => this.tick(), TICK_MS);
    this.tick();
  }

  pause() {
    clearInterval(this.timer);
    this.timer = undefined;
    this.silence();
    this.sounds = new Map();
    this.status.value = "paused";
  }

  toggle() {
    if (this.timer) this.pause();
    else this.play();
  }

  close() {
    this.pause();
    this.context?.close();
    this.context = undefined;
  }

  /** Goes to an instant and, if one is given, to exactly that entry. */
  seek(at: number, number?: number) {
    const { from, to } = this.replay.range;
    this.change(() => {
      this.at.value = Math.min(Math.max(at, from), to);
      this.pinned.value = number;
    });
  }

  /** Makes a change to what is heard, such as to the speed or the lanes, take effect at once. */
  change(apply: () => void) {
    this.silence();
    batch(apply);
    this.tick();
  }

  private tick() {
    const context = this.context;
    if (!this.timer || !context) return;
    const reached = this.position(context);
    const audible = this.replay.clips.filter(({ entry }) => this.isAudible(entry.body.post));
    const busy = this.skipping.value ? [...audible.map((clip) => this.extentOf(clip)), ...this.readings] : undefined;
    const next = onward(reached, this.replay.range, this.loop.value, busy);
    if (next !== reached) this.silence();
    if (next !== this.at.value) {
      batch(() => {
        this.at.value = next ?? this.replay.range.to;
        this.pinned.value = undefined;
      });
    }
    if (next === undefined) this.pause();
    else this.sound(context, audible, next);
  }

  private position({ currentTime, outputLatency }: AudioContext): number {
    if (!this.anchor) return this.at.value;
    const heard = currentTime - (outputLatency || 0) - this.anchor.clock;
    return Math.max(this.at.value, this.anchor.at + heard * 1000 * this.speed.value);
  }

  /** When a clip can be heard: exactly once it is decoded, and until then at the earliest. */
  private extentOf(clip: Clip): Span {
    const sound = this.sounds.get(clip);
    if (!(sound instanceof Sound)) return { from: clip.from - (sound === "failed" ? 0 : EARLY_MS), to: clip.to };
    return { from: clip.from + sound.startMs, to: clip.from + sound.startMs + sound.buffer.duration * 1000 };
  }

  private sound(context: AudioContext, audible: Clip[], at: number) {
    const horizon = Math.min(at + AHEAD_MS * this.speed.value, (this.loop.value ?? this.replay.range).to);
    const near = audible.filter((clip) => this.extentOf(clip).from < horizon && this.extentOf(clip).to > at);
    this.forgetFarFrom(at);
    for (const clip of near) if (!this.sounds.has(clip)) this.load(context, clip);
    const late = near.some((clip) => this.sounds.get(clip) === "loading" && this.extentOf(clip).from <= at);
    this.status.value = late ? "waiting" : "playing";
    if (late) return this.silence();

    // Changing the tempo takes time, so it comes before the clock is read.
    const due = near.flatMap((clip) => {
      const sound = this.sounds.get(clip);
      return sound instanceof Sound && !this.nodes.has(clip) ? { clip, buffer: sound.at(this.speed.value) } : [];
    });
    const soonest = context.currentTime + LEAD_SECONDS;
    this.anchor ??= { clock: soonest, at };
    for (const { clip, buffer } of due) {
      const begins = this.anchor.clock + (this.extentOf(clip).from - this.anchor.at) / 1000 / this.speed.value;
      const node = new AudioBufferSourceNode(context, { buffer });
      node.connect(context.destination);
      node.start(Math.max(begins, soonest), Math.max(0, soonest - begins));
      this.nodes.set(clip, node);
    }
  }

  private async load(context: AudioContext, clip: Clip) {
    const sounds = this.sounds;
    sounds.set(clip, "loading");
    try {
      sounds.set(clip, await Sound.decode(context, await this.source.audio(clip.entry.number)));
    } catch (failure) {
      sounds.set(clip, "failed");
      this.failures.value = { ...this.failures.value, [clip.entry.number]: failure };
    }
    this.tick();
  }

  private forgetFarFrom(at: number) {
    for (const clip of this.sounds.keys()) {
      const { from, to } = this.extentOf(clip);
      if (to > at - KEPT_MS && from < at + KEPT_MS) continue;
      this.sounds.delete(clip);
      this.nodes.delete(clip);
    }
  }

  private silence() {
    for (const node of this.nodes.values()) node.stop();
    this.nodes.clear();
    this.anchor = undefined;
  }
}
