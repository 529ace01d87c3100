import assert from "node:assert/strict";
import { test } from "node:test";
import { homeOf } from "./apps";

test("the first role that holds a post decides where a person starts", () => {
  const roles = [
    ["admin", "driver", "station"],
    ["dispatcher"],
    ["supervisor", "admin"],
    ["supervisor"],
    ["investigator"],
  ];
  assert.deepEqual(roles.map(homeOf), ["handheld", "console", "admin", "investigator", "investigator"]);
});
