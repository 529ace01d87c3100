import assert from "node:assert/strict";
import { test } from "node:test";
import { emptyState, type Train } from "../model/ledger";
import { book } from "../model/testline";
import { failedSections, layoutOf, liesIn, placeTrains, sideOf } from "./layout";

const layout = layoutOf(book, 1000);
const train = (position: Train["position"]): Train => ({ number: "11", direction: "odd", position });

test("stations fill the room, and halts lie in their section", () => {
  assert.deepEqual(
    layout.stations.map(({ x }) => x),
    [78, 500, 922],
  );
  assert.deepEqual(
    layout.sections.map(({ halts }) => halts),
    [[{ name: "Halt", x: 289 }], []],
  );
  assert.deepEqual(
    layout.sections.map((section) => liesIn({ from: "Gamma", to: "Beta" }, section)),
    [false, true],
  );
});

test("branches of one junction go opposite ways, and then take a new lane", () => {
  const branches = ["Quarry", "Mill", "Port"].map((name) => ({ from: "Beta", places: [{ name }] }));
  const { spurs } = layoutOf({ ...book, branches }, 1000);
  assert.deepEqual(
    spurs.map(({ stops, lane }) => [Math.sign((stops[1]?.x ?? 0) - 500), lane]),
    [
      [1, 0],
      [-1, 0],
      [1, 1],
    ],
  );
});

test("on double track each direction has its own side", () => {
  const double = layoutOf({ ...book, doubleTrack: true }, 1000);
  const [odd, even] = [
    { from: "Alpha", to: "Beta" },
    { from: "Beta", to: "Alpha" },
  ];
  assert.deepEqual([sideOf(double, odd), sideOf(double, even), sideOf(layout, odd)], [1, -1, 0]);
});

test("a failed block covers every section between its ends", () => {
  const failedBetween = (from: string, to: string) =>
    failedSections(layout, { ...emptyState, failed: { block: { from, to } } }).length;
  assert.deepEqual([failedBetween("Gamma", "Alpha"), failedBetween("Beta", "Gamma")], [2, 1]);
});

test("a long line grows wider instead of crowding", () => {
  const places = Array.from({ length: 25 }, (_, at) => ({ name: `P${at}` }));
  assert.ok(layoutOf({ ...book, places }, 1000).width > 25 * 100);
});

test("trains at one place get a row each, and one without a position none", () => {
  const leg = { from: "Gamma", to: "Beta" };
  const trains = [train({ place: "Beta" }), train({ place: "Beta" }), train({ leg, atSignal: true }), train(undefined)];
  assert.deepEqual(
    placeTrains(layout, trains).map(({ x, row }) => [x, row]),
    [
      [500, 0],
      [594, 0],
      [500, 1],
    ],
  );
});
