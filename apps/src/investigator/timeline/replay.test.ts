import assert from "node:assert/strict";
import { test } from "node:test";
import { lanesOf } from "./arrange";
import { Controls } from "./controls";
import { Deck } from "./deck";
import { onward } from "./onward";
import { holder, journal, NIGHT, replayOf } from "./testreplay";
import { ticksOf } from "./ticks";

const weather = (visibility: string) => ({ speaker: "a", outcome: "ok", effects: { conditions: { visibility } } });

test("numbers decide the order, through the repeated hour and while the journal's time stands still", () => {
  const said = ["summer", "winter", "stepped back", "still back"];
  const entries = journal(
    ...said.map((word, at): [number, string, unknown] => [at ? 1200 : 0, "message", weather(word)]),
  );
  const deck = new Deck(replayOf(entries.toReversed()), { audio: () => assert.fail("nothing is played") });
  const controls = new Controls(deck);
  const seen = () => deck.replay.sceneAfter(deck.number.value).state?.conditions.visibility;
  const walk = (by: 1 | -1) => Array.from({ length: 3 }, () => [controls.step(by), seen()][1]);
  assert.deepEqual([seen(), ...walk(1)], said);
  assert.deepEqual(walk(-1), said.slice(0, 3).reverse());
});

test("the ruler says where the offset changes", () => {
  assert.deepEqual(
    ticksOf({ from: NIGHT, to: NIGHT + 30 * 60_000 }, 3, "Europe/Budapest").map(({ label }) => label),
    ["02:50 UTC+02:00", "02:00 UTC+01:00", "02:10"],
  );
});

test("after an expired entry the state is unknown until a snapshot, and an unknown kind changes nothing", () => {
  const replay = replayOf(
    journal(
      [0, "of-a-later-version", { effects: 1 }],
      [1, "message", null],
      [2, "message", weather("poor")],
      [3, "snapshot", { state: { conditions: { visibility: "good" }, trains: null }, holders: [], rulebook: "first" }],
      [4, "rulebook", { hash: "second" }],
    ),
  );
  assert.deepEqual(
    [1, 2, 3, 4].map((number) => replay.sceneAfter(number).state?.trains),
    [{}, undefined, undefined, {}],
  );
  assert.deepEqual(
    replay.told.map(({ kind }) => kind),
    ["of-a-later-version", "expired", "message", "rulebook"],
  );
  assert.deepEqual(replay.rulebooks, ["first", "second"]);
});

test("lanes have voice that began before the range, and calls for as long as each party was in them", () => {
  const call = (event: string, ...posts: string[]) => ({
    event,
    call: { id: "c", parties: posts.map((post) => holder(post)) },
  });
  const replay = replayOf(
    journal(
      [-9, "transmission", holder("driver:7")],
      [-8, "transmission-end", { transmission: 1, durationMs: 1000 }],
      [-2, "transmission", holder("driver:11")],
      [1, "transmission-end", { transmission: 3, durationMs: 3000 }],
      [5, "call", call("opened", "dispatcher:A", "driver:9")],
      [7, "call", call("left", "dispatcher:A")],
      [9, "call", call("ended", "dispatcher:A")],
    ),
  );
  const drawn = lanesOf(replay, new Map(), "9").map(({ post, clips, bars }) => [
    post,
    ...[...clips, ...bars].flatMap(({ from, to }) => [(from - NIGHT) / 1000, (to - NIGHT) / 1000]),
  ]);
  assert.deepEqual(drawn, [
    ["driver:9", 5, 7],
    ["dispatcher:A", 5, 9],
    ["driver:11", -2, 1],
  ]);
});

test("playing skips long silences only, loops, and ends", () => {
  const range = { from: 0, to: 60_000 };
  const busy = [
    { from: 10_000, to: 12_000 },
    { from: 13_000, to: 14_000 },
  ];
  assert.deepEqual(
    [0, 11_000, 12_400, 15_000].map((at) => onward(at, range, undefined, busy)),
    [9700, 11_000, 12_400, undefined],
  );
  assert.equal(onward(15_000, range, { from: 5000, to: 20_000 }, busy), 9700);
  assert.deepEqual(
    [31_000, 40_000].map((at) => onward(at, range, { from: 30_000, to: 40_000 }, busy)),
    [31_000, 30_000],
  );
  assert.equal(onward(60_000, range), undefined);
});

test("voice that was kept during a hold plays when it was spoken, although its entry is beyond the range", () => {
  const kept = new Date(NIGHT + 60_000).toISOString();
  const related = journal(
    [4000, "transmission", { ...holder("driver:9721"), kept }],
    [4000, "transmission-end", { transmission: 1, durationMs: 3000 }],
  );
  const replay = replayOf([], { related });
  assert.deepEqual(
    replay.clips.map(({ from, to }) => [from - NIGHT, to - NIGHT]),
    [[60_000, 63_000]],
  );
  const controls = new Controls(new Deck(replay, { audio: () => Promise.reject() }));
  controls.step(1);
  assert.equal(controls.deck.at.value, NIGHT + 60_000);
});
