import assert from "node:assert/strict";
import { test } from "node:test";
import { finder, type Member, tidyPhone } from "./roster";

const member = (id: string, name: string, phone = ""): Member => ({
  id,
  name,
  phone,
  roles: [],
  lines: [],
  hasPassword: false,
  devices: [],
});

test("a search needs every word, in any order and without accents, and sorts by name", () => {
  const find = finder([
    member("d1", "Próba Győző"),
    member("m1", "Minta Ödön", "+36305550123"),
    member("m2", "Minta Anna"),
  ]);
  const ids = (typed: string) => find(typed).map(({ id }) => id);
  assert.deepEqual(["", " odon  MINTA", "gyozo", "555", "M2", "(."].map(ids), [
    ["m2", "m1", "d1"],
    ["m1"],
    ["d1"],
    ["m1"],
    ["m2"],
    [],
  ]);
});

test("an exact id is not lost among those that begin with it", () => {
  const find = finder([member("m10", "Minta Anna"), member("m1", "Minta Ödön")]);
  assert.equal(find("M1 ")[0]?.id, "m1");
});

test("the usual spellings of a phone number give the same one", () => {
  for (const typed of ["06 30 555 0123", "+36 (30) 555-0123", "0036/30/555.01.23"])
    assert.equal(tidyPhone(typed), "+36305550123");
});
