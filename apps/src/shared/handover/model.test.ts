import assert from "node:assert/strict";
import { test } from "node:test";
import { compare } from "./model";

test("what is new, changed or ended since a list was read is marked", () => {
  const [train, exchange] = [
    { kind: "train", key: "1" },
    { kind: "exchange", key: "1" },
  ];
  const permit = (status: string) => ({ kind: "permit", key: "1", status });
  const changes = compare(
    [train, exchange, permit("pending")],
    [{ kind: "alarm", key: "1" }, permit("in-force"), train],
  );
  assert.deepEqual(
    changes.map(({ item, change }) => [item.kind, change]),
    [
      ["alarm", "new"],
      ["permit", "changed"],
      ["train", undefined],
      ["exchange", "ended"],
    ],
  );
});
