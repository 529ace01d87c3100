import assert from "node:assert/strict";
import { test } from "node:test";
import { book, message } from "../shared/model/testline";
import { belongsTo, compareReadBack, resultsOf } from "./story";

test("results are conversations, newest first, and each reads in entry order", () => {
  const entries = [message(4, { thread: 1 }), message(3, {}), message(2, { thread: 2 }), message(1, { thread: 1 })];
  assert.deepEqual(
    resultsOf(entries).map(({ entries }) => entries.map(({ number }) => number)),
    [[1, 4], [3], [2]],
  );
});

test("a read-back is set against its own order, in the form's order of fields", () => {
  const other = message(1, { form: "permit", exchange: 1, fields: { train: "11", to: "Gamma" } });
  const order = message(2, { form: "permit", exchange: 2, fields: { train: "11", to: "Beta" } });
  const heard = message(3, { form: "readback", exchange: 2, fields: { to: "Gamma", train: "11" }, mismatch: ["to"] });
  assert.deepEqual(compareReadBack(book, heard, [other, order, heard]), [
    { field: "train", said: "11", heard: "11", wrong: false },
    { field: "to", said: "Beta", heard: "Gamma", wrong: true },
  ]);
});

test("conversations of two lines stay apart", () => {
  const entries = ["a", "b"].map((line) => ({ ...message(1, { thread: 1 }), line }));
  assert.equal(resultsOf(entries).length, 2);
});

test("a conversation has its parties' voice, and any that its messages name", () => {
  const own = [message(9, { speaker: "a", listener: "b", audio: [{ transmission: 4 }] })];
  const voice = [{ post: "a" }, { post: "a", to: ["c"] }, { post: "c" }, { post: "c" }].map((body, at) => ({
    number: at + 1,
    time: "",
    kind: "transmission",
    body,
  }));
  assert.deepEqual(
    voice.map((entry) => belongsTo(own, entry)),
    [true, false, false, true],
  );
});
