import assert from "node:assert/strict";
import { test } from "node:test";
import { stretchesOf } from "./stretches";

const HOUR = 3_600_000;
const pages = (hours: number[], length = 24) =>
  stretchesOf(
    hours.map((hour) => hour * HOUR),
    0,
    length * HOUR,
  ).map(({ from, hours }) => `${from / HOUR}+${hours}`);

test("a printed graph covers its marks, and no more", () => {
  assert.deepEqual(pages([-1, 5.5, 13.2, 24.5]), ["5+4", "9+4", "13+4"]);
  assert.deepEqual(pages([24.5], 25), ["24+4"]);
  assert.deepEqual(pages([]), ["0+4"]);
});

test("a busy day gets a page for each hour", () => {
  assert.deepEqual(pages([...Array(200).fill(6), 7]), ["6+1", "7+1"]);
});
