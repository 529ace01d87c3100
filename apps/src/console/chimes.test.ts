import assert from "node:assert/strict";
import { test } from "node:test";
import { type Cause, Chimes } from "./chimes";

const alarm: Cause = { id: "alarm", peal: "alarm", repeats: true };
const request: Cause = { id: "request", peal: "request", repeats: true };

/** The seconds of a minute at which something rings. */
function ringing(causes: Cause[], speaksUntil = 0) {
  const chimes = new Chimes();
  return Array.from({ length: 60 }, (_, s) => [s, chimes.next(causes, s * 1000, s < speaksUntil)])
    .filter(([, peal]) => peal)
    .map((rung) => rung.join(" "));
}

test("the most urgent thing rings, and again until it is answered", () => {
  assert.deepEqual(ringing([request]), ["0 request", "45 request"]);
  assert.deepEqual(ringing([request, alarm]).slice(0, 3), ["0 alarm", "6 alarm", "12 alarm"]);
});

test("what the desk cannot answer rings once", () => {
  assert.deepEqual(ringing([{ ...request, repeats: false }]), ["0 request"]);
});

test("only a new alarm is rung over speech", () => {
  assert.deepEqual(ringing([request], 30), ["30 request"]);
  assert.deepEqual(ringing([alarm], 55), ["0 alarm", "55 alarm"]);
});
