import assert from "node:assert/strict";
import { test } from "node:test";
import { leaningNames } from "./heading";

const stop = (name: string, x: number) => ({ name, x, halt: false });
const halt = (name: string, x: number) => ({ name, x, halt: true });

test("the names of close stations move apart about their middle, and the others stay", () => {
  const names = leaningNames([stop("A", 0), stop("B", 90), stop("C", 100), stop("D", 110), stop("E", 200)], 80);
  assert.deepEqual([...names.values()], [0, 76, 100, 124, 200]);
});

test("a halt is named only where its name has room", () => {
  const halts = [halt("near", 10), halt("clear", 50), halt("next", 60), halt("far too long for the heading", 100)];
  assert.deepEqual([...leaningNames([stop("A", 0), ...halts, stop("B", 200)], 80).keys()], ["A", "B", "clear"]);
});
