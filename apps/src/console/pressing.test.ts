import assert from "node:assert/strict";
import { test } from "node:test";
import { pressing } from "./pressing";

test("what matters is kept, and nothing changes place", () => {
  assert.deepEqual(
    pressing([1, 2, 3, 4, 5], 3, (n) => n === 5),
    [1, 2, 5],
  );
});
