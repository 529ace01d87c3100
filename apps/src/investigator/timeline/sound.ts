import { changeTempo } from "./tempo";

/** The comments of an Ogg Opus file begin within this many bytes. */
const HEAD_BYTES = 1024;

/** When a file's first sample was spoken, in ms since its transmission's entry, as the file's own comment says. */
export function startOf(file: ArrayBuffer): number {
  const head = new TextDecoder().decode(file.slice(0, HEAD_BYTES));
  return Number(/LAYOUT=start (-?\d+)/.exec(head)?.[1] ?? 0);
}

/** A transmission, decoded. */
export class Sound {
  private changed?: { speed: number; buffer: AudioBuffer };

  private constructor(
    readonly startMs: number,
    readonly buffer: AudioBuffer,
  ) {}

  static async decode(context: BaseAudioContext, file: ArrayBuffer): Promise<Sound> {
    const startMs = startOf(file); // decoding uses the buffer up
    return new Sound(startMs, await context.decodeAudioData(file));
  }

  at(speed: number): AudioBuffer {
    if (speed === 1) return this.buffer;
    if (this.changed?.speed !== speed) {
      const { sampleRate } = this.buffer;
      const samples = changeTempo(this.buffer.getChannelData(0), sampleRate, speed);
      this.changed = { speed, buffer: new AudioBuffer({ length: samples.length, sampleRate }) };
      this.changed.buffer.copyToChannel(samples, 0);
    }
    return this.changed.buffer;
  }
}
