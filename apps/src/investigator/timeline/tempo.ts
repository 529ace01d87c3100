const HOP_SECONDS = 0.015;
/** Half the longest period of a voice. */
const REACH_SECONDS = 0.007;
/** The search for the best fit looks at this many samples a second, which is plenty for a voice's pitch. */
const SEARCH_RATE = 8000;

/**
 * Changes the speed of speech and keeps its pitch. Overlapping pieces are taken further apart or closer together than
 * they are laid down, each from where it best continues the one before (WSOLA). No sound moves by more than 25 ms.
 */
export function changeTempo(samples: Float32Array, sampleRate: number, speed: number): Float32Array<ArrayBuffer> {
  const hop = Math.round(HOP_SECONDS * sampleRate);
  const reach = Math.round(REACH_SECONDS * sampleRate);
  const stride = Math.max(1, Math.round(sampleRate / SEARCH_RATE));
  const fade = Float32Array.from({ length: hop }, (_, at) => Math.sin((Math.PI / 2) * (at / hop)) ** 2);
  const margin = reach + 2 * hop;
  const padded = new Float32Array(samples.length + 3 * margin);
  padded.set(samples, margin);
  const changed = new Float32Array(Math.max(1, Math.round(samples.length / speed)));

  let natural = margin;
  for (let laid = 0; laid < changed.length; laid += hop) {
    const due = margin + Math.round(laid * speed);
    const taken = bestFit(padded, natural, due, { reach, hop, stride });
    for (let at = 0; at < hop && laid + at < changed.length; at++) {
      const share = fade[at] as number;
      changed[laid + at] = (padded[natural + at] as number) * (1 - share) + (padded[taken + at] as number) * share;
    }
    natural = taken + hop;
  }
  return changed;
}

/** The place near the one that is due whose samples are most like those at the natural one. */
function bestFit(
  samples: Float32Array,
  natural: number,
  due: number,
  { reach, hop, stride }: Record<"reach" | "hop" | "stride", number>,
): number {
  let [best, bestScore] = [due, 0];
  for (let place = due - reach; place <= due + reach; place += stride) {
    let [product, energy] = [0, 1e-9];
    for (let at = 0; at < hop; at += stride) {
      const sample = samples[place + at] as number;
      product += sample * (samples[natural + at] as number);
      energy += sample * sample;
    }
    const score = product / Math.sqrt(energy);
    if (score > bestScore) [best, bestScore] = [place, score];
  }
  return best;
}
