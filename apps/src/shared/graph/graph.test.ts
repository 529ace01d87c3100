import assert from "node:assert/strict";
import { test } from "node:test";
import type { Rulebook } from "../model/rulebook";
import { Across, sharesOf } from "./across";
import { Frame, hit, inkOf, MINUTE } from "./ink";
import { type Graph, type Mark, merged } from "./model";
import { wrap } from "./notes";
import { sceneOf } from "./scene";

const places = [
  { name: "A", chainage: "0+00" },
  { name: "B", chainage: "25+00", tracks: { I: 1, II: 1, III: 1 } },
  { name: "C", chainage: "100+00" },
];
const across = new Across({ places } as Rulebook, 0, 1000);
const mark = (entry: number, kind: Mark["kind"], minute: number, more: Partial<Mark> = {}): Mark => ({
  ...{ entry, kind, at: new Date(minute * MINUTE).toISOString(), train: "1" },
  ...more,
});
const drawn = (marks: Mark[]) =>
  sceneOf(marks, across, undefined, true).strokes.map(({ points }) =>
    points.map(({ x, t }) => `${x}@${t / MINUTE}`).join(" "),
  );

test("places are spaced by chainage, and evenly where it is missing or turns round", () => {
  const shares = (...chainages: (string | undefined)[]) =>
    sharesOf(chainages.map((chainage) => ({ name: "", chainage })));
  assert.deepEqual(shares("100+00", undefined, "50+00", "0+00").map(Math.abs), [0, 0.25, 0.5, 1]);
  assert.deepEqual(shares(undefined, undefined, undefined), [0, 0.5, 1]);
  assert.deepEqual(shares("0+00", "90+00", "10+00"), [0, 0.5, 1]);
});

test("a permit reaches its track, the border on its own side, or its chainage", () => {
  const ends = [{ track: "III" }, { signal: true, from: "A" }, { signal: true, from: "C" }, { chainage: "10+00" }];
  assert.deepEqual(
    ends.map((end) => across.x({ place: "B", ...end })),
    [258, 234, 266, 100],
  );
});

test("a train's line skips what was retracted, and breaks where its position was entered anew", () => {
  const marks = [
    mark(1, "position", 0, { place: "A" }),
    mark(2, "permit", 5, { from: "A", place: "B" }),
    mark(3, "arrival", 9, { place: "B", void: true }),
    mark(4, "arrival", 20, { place: "B" }),
    mark(5, "position", 30, { place: "C" }),
  ];
  assert.deepEqual(drawn(marks), ["0@0 0@5 250@20 250@30", "1000@30"]);
});

test("only what is in view is drawn, and minutes go when zoomed out", () => {
  const marks = Array.from({ length: 1400 }, (_, i) => mark(i + 1, "arrival", i, { place: i % 2 ? "A" : "C" }));
  const subject = { scene: sceneOf(marks, across, undefined, true), planned: [], across, midnight: 0, until: 0 };
  const minutes = (frame: Frame) => inkOf(subject, frame).labels.filter(({ placed }) => placed);
  const close = new Frame(600 * MINUTE, 20, 200);
  assert.deepEqual(
    minutes(close).map(({ text }) => text),
    ["59", "00", "01", "02", "03", "04", "05", "06", "07", "08", "09", "10", "11"],
  );
  assert.equal(minutes(new Frame(0, 0.5, 720)).length, 0);
  assert.equal(hit(subject.scene, [], close, 998, 42)?.mark.entry, 603);
  assert.equal(hit(subject.scene, [], close, 500, 42), undefined);
});

test("news replaces the marks of its own entries", () => {
  const held = {
    marks: [mark(1, "permit", 0, { status: "pending" }), mark(2, "request", 0)],
    remarks: [],
  } as unknown as Graph;
  assert.equal(merged(held, { ...held, after: 2, marks: [] }).marks, held.marks);
  const { marks } = merged(held, { ...held, after: 2, marks: [mark(1, "permit", 0)] });
  assert.deepEqual(marks, [mark(1, "permit", 0), mark(2, "request", 0)]);
});

test("a long note is broken at spaces and cut short", () => {
  assert.deepEqual(wrap("one two three four five", 8, 2), ["one two", "three f…"]);
  assert.deepEqual(wrap("abcdefghij", 8, 3), ["abcdefgh", "ij"]);
});
