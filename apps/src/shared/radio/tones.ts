/** Notes as hertz:milliseconds, with 0 Hz for a rest. They differ in rhythm as well as pitch, for a noisy cab. */
const tunes = {
  // Short, since the first word is being spoken over it.
  grant: "1320:50",
  queue: "660:90 0:80 660:90",
  deny: "310:450",
  "cut-off": "990:110 740:110 490:220",
  ring: "780:180 980:180 0:120 780:180 980:180",
  urgent: "1180:90 0:50 1180:90 0:50 1180:90 0:50 1480:260",
  waiting: "880:120",
  order: "1050:300 0:100 1050:300 0:100 1560:450",
  emergency: "950:200 1400:200 950:200 1400:200 950:200 1400:200",
};

export type Tune = keyof typeof tunes;

const loudness: { [tune in Tune]?: number } = { emergency: 0.7, order: 0.5 };

const FADE_S = 0.006;

/** The radio's signals, as sound and as vibration in the same rhythm. */
export class Tones {
  private readonly context = new AudioContext();

  get audible(): boolean {
    return this.context.state === "running";
  }

  wake() {
    if (!this.audible) this.context.resume().catch(() => undefined);
  }

  play(tune: Tune) {
    this.vibrate(tune);
    // A suspended context would save its notes up, and play them when they no longer mean anything.
    if (!this.audible) return this.wake();
    let at = this.context.currentTime;
    for (const [hertz, ms] of notesOf(tune)) {
      if (hertz) this.note(hertz, at, ms / 1000, loudness[tune] ?? 0.2);
      at += ms / 1000;
    }
  }

  vibrate(tune: Tune) {
    if (!navigator.userActivation?.hasBeenActive) return;
    navigator.vibrate?.(notesOf(tune).flatMap(([hertz, ms]) => (hertz ? [ms, 50] : [])));
  }

  close() {
    this.context.close();
  }

  private note(frequency: number, at: number, length: number, gain: number) {
    const oscillator = new OscillatorNode(this.context, { frequency, type: "triangle" });
    const envelope = new GainNode(this.context, { gain: 0 });
    envelope.gain.setTargetAtTime(gain, at, FADE_S).setTargetAtTime(0, at + length - 2 * FADE_S, FADE_S);
    oscillator.connect(envelope).connect(this.context.destination);
    oscillator.start(at);
    oscillator.stop(at + length + 4 * FADE_S);
  }
}

function notesOf(tune: Tune) {
  return tunes[tune].split(" ").map((note) => note.split(":").map(Number) as [number, number]);
}
