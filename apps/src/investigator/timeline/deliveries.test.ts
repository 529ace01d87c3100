import assert from "node:assert/strict";
import { test } from "node:test";
import { book, DESK, DRIVER, exchange, permit } from "../../shared/model/testline";
import { deliveriesOf, handheldsAfter } from "./deliveries";
import { holder, journal, replayOf } from "./testreplay";

const toDriver = (form: string, effects: object) => ({ speaker: DESK, listener: DRIVER, form, outcome: "ok", effects });
const attempt = (entry: number, channel: string, status: string) => ({ post: DRIVER, entry, channel, status });
const alert = (more: object) => ({ id: "e", alert: 1, ...more });

const replay = replayOf(
  journal(
    [0, "post-taken", holder(DRIVER)],
    [1, "message", toDriver("permit", { trains: { 11: { crew: [DRIVER] } }, permits: { 1: permit(1, "in-force") } })],
    [2, "attempt", attempt(2, "app", "reached")],
    [3, "message", { ...toDriver("note", {}), outcome: "refused" }],
    [4, "message", toDriver("stop", { exchanges: { 2: exchange(2, "stop") } })],
    [5, "attempt", attempt(5, "sms", "delivered")],
    [6, "attempt", attempt(5, "app", "reached")],
    [7, "emergency", alert({ event: "raised", stop: true })],
    [8, "emergency", alert({ event: "receipts", receipts: [{ post: DRIVER, got: "2026-10-25T00:50:08Z" }] })],
  ),
);
const given = deliveriesOf(replay);
const after = (number: number) => handheldsAfter(replay, given, book, number)[0];

test("a handheld's banner follows what it has confirmed, and a later receipt does not count", () => {
  const seen = [2, 3, 4, 5, 6, 7]
    .map(after)
    .map((one) => [one?.banner?.is, one?.ifReached?.is, one?.unconfirmed.length]);
  assert.deepEqual(seen, [
    ["not-signed-on", "go", 1],
    ["go", undefined, 0],
    ["go", undefined, 0],
    ["go", "stop", 1],
    ["go", "stop", 1],
    ["stop", undefined, 0],
  ]);
  assert.equal(after(6)?.unconfirmed[0]?.phoned?.number, 6);
});

test("all trains stop is on a handheld once the roll says that it got there", () => {
  assert.deepEqual(
    [after(8)?.banner, after(8)?.ifReached, after(9)?.banner],
    [
      { is: "stop", why: "order" },
      { is: "stop", why: "all" },
      { is: "stop", why: "all" },
    ],
  );
});
