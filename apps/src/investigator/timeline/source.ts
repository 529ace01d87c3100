import type { Entry, Snapshot } from "../../shared/model/api";
import type { Rulebook } from "../../shared/model/rulebook";

/** A range of journal time, in ms since the epoch. */
export interface Span {
  from: number;
  to: number;
}

/** Part of a line's journal. An entry that has expired has the body null. */
export interface Stretch {
  /** The line before the first entry, unless that is no longer known. */
  start?: Snapshot;
  /** In order and without gaps. They may begin before the range that was asked for. */
  entries: Entry[];
  /** Whether they stop short of its end. */
  more?: boolean;
  /** Outside them: the other ends of their transmissions, and the events of an emergency that stood at the start. */
  related?: Entry[];
  /** What the system clock read, wherever it was behind the journal. */
  clock?: { number: number; wall: string }[];
}

export interface Waveform {
  transmission: number;
  /** "expired" or "damaged", if the audio cannot be had. */
  fault?: string;
  /** When the audio begins, since the transmission's entry. */
  startMs: number;
  stepMs: number;
  /** From 0 to 100. */
  peaks: number[];
}

/** All that a timeline reads. It uses no network of its own, so it also plays from a file. */
export interface Source {
  stretch(range: Span): Promise<Stretch>;
  rulebook(hash: string): Promise<Rulebook>;
  /** An Ogg Opus file, in a buffer that the caller may use up. If it has expired, an ApiError with that code. */
  audio(transmission: number): Promise<ArrayBuffer>;
  /** A source that journals each playback must have this. Without it, waveforms are drawn from the audio. */
  waveforms?(transmissions: number[]): Promise<Waveform[]>;
}
