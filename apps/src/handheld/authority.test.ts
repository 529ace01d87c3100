import assert from "node:assert/strict";
import { test } from "node:test";
import type { Entry, Message } from "../shared/model/api";
import { emptyState, type State } from "../shared/model/ledger";
import { book, DRIVER, exchange, message, permit } from "../shared/model/testline";
import { type Authority, authorityOf, chargeOf } from "./authority";

const signedOn: State = { ...emptyState, trains: { 11: { number: "11", direction: "odd", crew: [DRIVER] } } };
const permits = { 2: permit(2, "in-force") };
const halted: State["trains"] = { 11: { number: "11", direction: "odd", crew: [DRIVER], halted: true } };
const go: Authority = { is: "go", to: "Beta", toSignal: false };
const stop = (outcome: string) => [message(0, { form: "stop", train: "11", outcome })];

const cases: [name: string, state: Partial<State>, want: Authority, entries?: Entry<Message>[]][] = [
  ["an unknown train", { trains: {} }, { is: "not-signed-on" }],
  ["no permit", {}, { is: "stand" }],
  ["a request", { exchanges: { 1: exchange(1, "request") } }, { is: "asked", to: "Beta" }],
  [
    "a pending permit",
    { permits: { 2: permit(2, "pending") }, exchanges: { 2: exchange(2, "permit") } },
    { is: "read-back" },
  ],
  ["a pending permit that is read back already", { permits: { 2: permit(2, "pending") } }, { is: "waiting" }],
  ["a permit in force", { permits }, go],
  ["a permit to the signal", { permits: { 2: permit(2, "in-force", { toSignal: true }) } }, { ...go, toSignal: true }],
  [
    "a permit to a chainage",
    { permits: { 2: permit(2, "in-force", { chainage: "12+40" }) } },
    { ...go, chainage: "12+40" },
  ],
  ["line clear between desks", { permits: { 2: permit(2, "in-force", { lineClear: true }) } }, { is: "stand" }],
  ["another train's permit", { permits: { 2: permit(2, "in-force", { train: "12" }) } }, { is: "stand" }],
  ["a status of the future", { permits: { 2: permit(2, "suspended") } }, { is: "stand" }],
  [
    "a newer pending permit",
    { permits: { ...permits, 10: permit(10, "pending") }, exchanges: { 10: exchange(10, "permit") } },
    { is: "read-back" },
  ],
  ["a withdrawal", { permits: { 2: permit(2, "withdrawing") } }, { is: "stop", why: "withdrawn" }],
  [
    "a contested hold",
    { permits, holds: { a: { train: "11", status: "in-force", contested: true } } },
    { is: "stop", why: "contested" },
  ],
  ["an open stop order", { permits, exchanges: { 3: exchange(3, "stop") } }, { is: "stop", why: "order" }],
  ["an unrecorded stop order", { permits }, { is: "stop", why: "order" }, stop("ok")],
  ["a halted train", { permits, trains: halted }, { is: "stop", why: "standing" }],
  ["a refused stop order", { permits }, go, stop("refused")],
];

for (const [name, state, want, entries = []] of cases) {
  test(`${name} gives ${want.is}`, () => {
    assert.deepEqual(authorityOf(book, { ...signedOn, ...state }, entries, DRIVER), want);
  });
}

test("on an interlocked line signals govern, but orders still count", () => {
  const on = (state: Partial<State>) =>
    authorityOf({ ...book, working: "interlocked" }, { ...signedOn, ...state }, [], DRIVER).is;
  const pending = { permits: { 2: permit(2, "pending") }, exchanges: { 2: exchange(2, "permit") } };
  assert.deepEqual(
    [on({}), on({ trains: halted }), on(pending), on({ permits })],
    ["signals", "stop", "read-back", "go"],
  );
});

test("only a possession in force, and one's own, tells a works leader that the line is closed", () => {
  const works = (holder: string, status: string) => ({
    ...emptyState,
    possessions: { 4: { holder, status, legs: [{ from: "Alpha", to: "Beta" }] } },
  });
  const states = [
    emptyState,
    works("worker:1", "pending"),
    works("worker:2", "in-force"),
    works("worker:1", "in-force"),
  ];
  assert.deepEqual(
    states.map((state) => chargeOf(book, state, "worker:1").is),
    ["no-possession", "no-possession", "no-possession", "possession"],
  );
  assert.equal(chargeOf(book, { ...emptyState, closed: { Beta: true } }, "attendant:Beta").is, "post-closed");
});
