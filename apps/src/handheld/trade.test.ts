import assert from "node:assert/strict";
import { test } from "node:test";
import type { Form } from "../shared/model/rulebook";
import { ownForms } from "./trade";

const crew = ["driver", "conductor", "shunter"];
const form = (id: string, from: string[], urgent = false): Form => ({
  id,
  act: "note",
  title: {},
  fields: [],
  routes: [{ from, to: ["dispatcher"] }],
  urgent,
});
const forms = [
  form("ready", crew),
  form("order", ["dispatcher", "attendant"]),
  form("key-request", [...crew, "attendant", "worker"]),
  form("shunt-stop", crew, true),
  form("shunt-request", crew),
  form("route-set", ["attendant:Minta"]),
  form("points-clamped", ["worker"]),
  form("possession-request", ["worker", "dispatcher"]),
];
const own = (post: string, role: string) =>
  ownForms(
    forms.filter(({ routes }) => routes[0]?.from.some((from) => from.startsWith(role))),
    post,
  ).map(({ id }) => id);

test("a shunt leader's own forms are the routine ones of shunting", () => {
  assert.deepEqual(own("shunter:9721", "shunter"), ["shunt-request", "key-request"]);
});

test("an attendant's own forms come before those shared with a desk", () => {
  assert.deepEqual(own("attendant:Minta", "attendant"), ["route-set", "key-request", "order"]);
});

test("a driver's work comes from the steps", () => {
  assert.deepEqual(own("driver:9721", "driver"), []);
});

test("a works leader is first offered to ask for the track", () => {
  assert.deepEqual(own("worker:1", "worker"), ["possession-request", "key-request", "points-clamped"]);
});
