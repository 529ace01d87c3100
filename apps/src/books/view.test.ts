import assert from "node:assert/strict";
import { test } from "node:test";
import { bookPath, dayAfter, linkTo, viewOf } from "./view";

test("a link leads back to its view", () => {
  const link = "#line=a+b&book=train-sheet&date=2026-03-02&train=9721";
  assert.equal(linkTo(viewOf(link)), link);
  assert.equal(bookPath(viewOf(link), { after: 0 }), "/lines/a%20b/books/train-sheet?date=2026-03-02&train=9721");
});

test("a link keeps only what its book can use", () => {
  assert.equal(linkTo(viewOf("#book=keys&train=9721&as=table")), "#book=keys");
  assert.equal(viewOf("#book=../../staff").book, "traffic-log");
});

test("days are counted by the calendar", () => {
  assert.deepEqual([dayAfter("2026-03-29", 1), dayAfter("2028-03-01", -1)], ["2026-03-30", "2028-02-29"]);
  assert.equal(dayAfter("never", 1), "never");
});
