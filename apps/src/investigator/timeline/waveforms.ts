import { signal } from "@preact/signals";
import { hasCode } from "../../shared/link/http";
import { Sound } from "./sound";
import type { Source, Waveform } from "./source";

const AT_ONCE = 8;
const STEP_MS = 40;
const SAMPLE_RATE = 16_000;

/** The loudest sample in each slice of so many, from 0 to 100. */
export function peaksOf(samples: Float32Array, slice: number): number[] {
  return Array.from({ length: Math.ceil(samples.length / slice) }, (_, at) => {
    const loudest = samples
      .subarray(at * slice, (at + 1) * slice)
      .reduce((peak, one) => Math.max(peak, Math.abs(one)), 0);
    return Math.round(Math.min(loudest, 1) * 100);
  });
}

/** An SVG path of at most so many bars between x = 0 and 1, and y = -1 and 1. Near-silence stays flat. */
export function outlineOf(peaks: number[], most: number): string {
  const bars = Math.max(1, Math.min(peaks.length, Math.floor(most)));
  const loudest = peaks.reduce((a, b) => Math.max(a, b), 10);
  return Array.from({ length: bars }, (_, at) => {
    const slice = peaks.slice(Math.floor((at * peaks.length) / bars), Math.floor(((at + 1) * peaks.length) / bars));
    const height = Math.max(0.04, slice.reduce((a, b) => Math.max(a, b), 0) / loudest).toFixed(2);
    return `M${(at / bars).toFixed(5)} -${height}h${(0.8 / bars).toFixed(5)}V${height}H${(at / bars).toFixed(5)}z`;
  }).join("");
}

/** The waveforms of a source, fetched a few at a time as they come into view. */
export class Waveforms {
  readonly known = signal(new Map<number, Waveform>());
  private readonly wishes = new Map<string, number[]>();
  private busy = false;

  constructor(private readonly source: Pick<Source, "audio" | "waveforms">) {}

  /** Replaces what one part of the page wants. After a failure, the next call tries again. */
  async want(by: string, transmissions: number[]) {
    this.wishes.set(by, transmissions);
    if (this.busy) return;
    this.busy = true;
    try {
      for (let batch = this.missing(); batch.length > 0; batch = this.missing()) {
        const drawn = await (this.source.waveforms?.(batch) ?? Promise.all(batch.map((one) => this.fromAudio(one))));
        this.known.value = new Map([...this.known.peek(), ...drawn.map((one) => [one.transmission, one] as const)]);
      }
    } catch {
      // A transmission without its waveform is still drawn, and playing it says what is wrong.
    } finally {
      this.busy = false;
    }
  }

  private missing(): number[] {
    const wanted = new Set([...this.wishes.values()].flat());
    return [...wanted].filter((number) => !this.known.peek().has(number)).slice(0, AT_ONCE);
  }

  private async fromAudio(transmission: number): Promise<Waveform> {
    const waveform = { transmission, startMs: 0, stepMs: STEP_MS, peaks: [] };
    try {
      const file = await this.source.audio(transmission);
      const { startMs, buffer } = await Sound.decode(new OfflineAudioContext(1, 1, SAMPLE_RATE), file);
      return { ...waveform, startMs, peaks: peaksOf(buffer.getChannelData(0), (SAMPLE_RATE * STEP_MS) / 1000) };
    } catch (failure) {
      return { ...waveform, fault: hasCode(failure, "expired") ? "expired" : "damaged" };
    }
  }
}
