import assert from "node:assert/strict";
import { test } from "node:test";
import { periodOf, readPeriod } from "./query";
import type { View } from "./view";

const zone = "Europe/Budapest";

function period(view: View, now = "2026-12-01T09:00:00Z") {
  const { from = 0, to = 0, moments, twice } = periodOf(view, zone, Date.parse(now));
  return [...[from, ...moments, to].map((ms) => new Date(ms).toISOString().slice(5, 16)), twice];
}

test("a rough time is the line's own, and without a day its latest coming", () => {
  assert.deepEqual(period({ around: "06:10" }), ["12-01T04:40", "12-01T05:10", "12-01T05:40", false]);
  assert.deepEqual(period({ around: "23:00", within: "5" }), ["11-30T21:55", "11-30T22:00", "11-30T22:05", false]);
});

test("a time in the repeated hour covers and offers both", () => {
  const both = ["10-25T00:25", "10-25T00:30", "10-25T01:30", "10-25T01:35", true];
  assert.deepEqual(period({ day: "2026-10-25", around: "02:30", within: "5" }), both);
  assert.deepEqual(period({ since: "2026-10-25T02:10", until: "2026-10-25T02:20" }), [
    "10-25T00:10",
    "10-25T01:21",
    true,
  ]);
  assert.deepEqual(period({ day: "2026-10-25" }), ["10-24T22:00", "10-25T23:00", false]);
  assert.equal(period({ day: "2026-03-29", around: "02:30" }).at(-1), false);
});

test("a link with a time that is none has no period", () => {
  for (const view of [{ day: "soon" }, { around: "25:61" }, { until: "x" }, { around: "06:00", within: "1e99" }]) {
    assert.equal(readPeriod(view, zone), undefined);
  }
});
