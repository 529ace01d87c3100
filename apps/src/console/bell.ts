import { signal } from "@preact/signals";

/** Strokes and the seconds between them. A struck bell, so that the queue is never taken for the radio's beeps. */
const peals = {
  alarm: { hertz: [1568, 1109, 1568, 1109, 1568, 1109], apart: 0.16, loudness: 0.4 },
  "read-back": { hertz: [659, 831, 988], apart: 0.17, loudness: 0.25 },
  request: { hertz: [784, 587], apart: 0.26, loudness: 0.25 },
};

export type Peal = keyof typeof peals;

const RING_S = 0.7;

export class Bell {
  private readonly context = new AudioContext();
  /** Whether the browser keeps it silent, as it does until the page has been used. */
  readonly blocked = signal(this.context.state !== "running");
  private readonly bound = new AbortController();

  constructor() {
    this.context.onstatechange = () => {
      this.blocked.value = this.context.state !== "running";
    };
    const options = { signal: this.bound.signal, capture: true };
    for (const gesture of ["click", "keydown"]) addEventListener(gesture, () => this.context.resume(), options);
  }

  ring(peal: Peal) {
    const { hertz, apart, loudness } = peals[peal];
    for (const [at, frequency] of hertz.entries()) {
      const start = this.context.currentTime + at * apart;
      const tone = new OscillatorNode(this.context, { frequency });
      const decay = new GainNode(this.context, { gain: 0 });
      decay.gain.setTargetAtTime(loudness, start, 0.002).setTargetAtTime(0, start + 0.02, RING_S / 6);
      tone.connect(decay).connect(this.context.destination);
      tone.start(start);
      tone.stop(start + RING_S);
    }
  }

  close() {
    this.bound.abort();
    this.context.close();
  }
}
