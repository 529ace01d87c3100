import assert from "node:assert/strict";
import { test } from "node:test";
import type { Step } from "../shared/model/api";
import type { Call } from "../shared/model/calls";
import { emptyState } from "../shared/model/ledger";
import { DESK, DRIVER, exchange } from "../shared/model/testline";
import { answersOf, heldOrder, queueOf, rowsOf } from "./queue";

const reasons = [{ code: "section-held", text: {} }];
const step = (rest: Partial<Step>): Step => ({ form: "permit", listener: DRIVER, ...rest });

test("alarms come first, then what can be granted, what cannot, and what is awaited", () => {
  const state = {
    ...emptyState,
    alarms: { 1: { number: 1, code: "", text: {}, raised: "" } },
    exchanges: {
      1: exchange(1, "permit"),
      2: exchange(2, "request"),
      3: exchange(3, "request"),
      4: exchange(4, "request", { listener: "station:Gamma" }),
    },
  };
  const steps = [step({ exchange: 2, due: true, reasons }), step({ exchange: 3, due: true })];
  assert.deepEqual(
    queueOf(state, steps, DESK).map(({ id }) => id),
    ["alarm-1", "exchange-3", "exchange-2", "exchange-1"],
  );
});

test("the permit to the signal is spelt out only where it is the way on", () => {
  const [allowed, refused] = [step({ due: true }), step({ due: true, reasons })];
  const [signal, deny] = [step({ fields: { limit: "signal" } }), step({ form: "deny" })];
  assert.deepEqual(answersOf([allowed, signal, deny]), { spelt: [allowed], others: [signal, deny] });
  assert.deepEqual(answersOf([refused, signal, deny]), { spelt: [refused, signal], others: [deny] });
});

test("a denial is never the one-click answer", () => {
  assert.deepEqual(answersOf([step({ form: "deny" })]).spelt, []);
});

test("under the pointer nothing changes place", () => {
  assert.deepEqual(heldOrder(["a", "b"], ["alarm", "b"]), ["a", "b", "alarm"]);
});

test("calls take their places among the cards", () => {
  const desk = { post: DESK, person: { id: "d", name: "" }, device: "", since: "" };
  const call = (id: string, state: "ringing" | "connected" | "holding", urgent = false): Call => ({
    id,
    urgent,
    kind: "private",
    caller: desk,
    opened: "",
    parties: [{ ...desk, state }],
  });
  const state = {
    ...emptyState,
    alarms: { 1: { number: 1, code: "", text: {}, raised: "" } },
    exchanges: { 1: exchange(1, "permit"), 2: exchange(2, "request") },
  };
  const calls = [call("a", "holding"), call("b", "ringing"), call("c", "connected"), call("d", "ringing", true)];
  assert.deepEqual(
    rowsOf(DESK, queueOf(state, [], DESK), calls, [call("e", "ringing")], []).map(({ rank }) => rank),
    ["urgent-call", "alarm", "connected", "ringing", "request", "holding", "missed", "awaited"],
  );
});
