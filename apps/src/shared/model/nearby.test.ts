import assert from "node:assert/strict";
import { test } from "node:test";
import { nearby } from "./nearby";

const places = [..."ABCDEFGHIJKLMNOPQRST"];
const seeds = Array.from({ length: 40 }, (_, seed) => seed);

test("a long line is cut to five places, of which one is right", () => {
  for (const right of places) {
    for (const shown of seeds.map((seed) => nearby(places, right, seed))) {
      assert.equal(shown.length, 5);
      assert.ok(shown.includes(right));
    }
  }
});

test("the right place has no fixed button", () => {
  assert.equal(new Set(seeds.map((seed) => nearby(places, "J", seed).indexOf("J"))).size, 5);
});

test("a short line stays whole, as does one that lacks the place", () => {
  assert.deepEqual(nearby(places.slice(0, 6), "B", 1), places.slice(0, 6));
  assert.deepEqual(nearby(places, "Z", 1), places);
});
