import assert from "node:assert/strict";
import { test } from "node:test";
import { SPEEDS } from "./deck";
import { startOf } from "./sound";
import { changeTempo } from "./tempo";
import { peaksOf } from "./waveforms";

const RATE = 48_000;

test("at every speed a tone keeps its pitch and loudness, and its place within 25 ms", () => {
  const tone = Float32Array.from({ length: 2 * RATE }, (_, at) =>
    at < RATE ? 0 : Math.sin((2 * Math.PI * 140 * at) / RATE),
  );
  for (const speed of SPEEDS) {
    const changed = changeTempo(tone, RATE, speed);
    assert.equal(changed.length, Math.round(tone.length / speed));
    const begins = (changed.findIndex((sample) => Math.abs(sample) > 0.5) / RATE) * speed;
    assert.ok(Math.abs(begins - 1) <= 0.025, `at ${speed} it begins at ${begins} s`);
    const part = changed.subarray(changed.length - 0.4 * RATE, changed.length - 0.1 * RATE);
    const cycles = part.filter((sample, at) => sample >= 0 && (part[at - 1] ?? 0) < 0).length;
    assert.ok(Math.abs(cycles - 42) <= 1, `at ${speed} it has ${cycles} cycles in 0.3 s`);
    assert.ok(Math.min(...peaksOf(part, RATE / 100)) > 95, `at ${speed} it wavers`);
  }
});

test("a file says when its sound began", () => {
  const file = (text: string) => new TextEncoder().encode(text).buffer;
  assert.deepEqual([startOf(file("OggS LAYOUT=start -180, gaps 0")), startOf(file("OggS"))], [-180, 0]);
});
