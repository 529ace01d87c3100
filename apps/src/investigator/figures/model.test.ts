import assert from "node:assert/strict";
import { test } from "node:test";
import { axisTop, daysAfter } from "./model";

test("an axis holds the highest reading, and the tail of a time", () => {
  assert.equal(axisTop([]), 2);
  assert.equal(axisTop([{ basis: 8, value: 12.5 }]), 20);
  assert.equal(axisTop([{ basis: 1, value: 100 }]), 100);
  assert.equal(axisTop([{ basis: 3, value: 15, tail: 61 }]), 120);
  assert.equal(axisTop([{ basis: 3, value: 15, tail: 3601 }]), 7200);
});

test("days are counted by the calendar, across a change of the clocks", () => {
  assert.equal(daysAfter("2026-10-27", -6), "2026-10-21");
  assert.equal(daysAfter("2028-03-01", -1), "2028-02-29");
});
