import assert from "node:assert/strict";
import { test } from "node:test";
import type { Draft, Step } from "../shared/model/api";
import { DESK, DRIVER } from "../shared/model/testline";
import { isOvertaken, newMark, type Report, smsOf, stepsAfter } from "./reports";

const step = (form: string, place: string, due = true): Step => ({
  form,
  listener: DESK,
  exchange: 2,
  fields: { place },
  due,
});
const report = (draft: Draft, more: Partial<Report> = {}): Report => ({
  ...{ id: "a".repeat(15), person: "m1", line: "1", post: DRIVER, title: {}, made: 0, urgent: false, grounds: [2] },
  draft,
  ...more,
});

test("a mark has letters only, and begins with its second", () => {
  assert.match(newMark((26 * 26 + 2) * 1000 + 999), /^aaaabac[a-z]{8}$/);
  assert.notEqual(newMark(0), newMark(0));
});

test("a text has the reports in order, the code last, and no mark but theirs", () => {
  const danger = report({
    form: "danger",
    listener: "attendant:Two Words",
    fields: { text: 'a "tree" id:bbbbbbbbbbbbbbb' },
  });
  assert.equal(
    smsOf([report(step("arrived", "Beta")), danger], "483920").text,
    `@${DESK} #2 !arrived place=Beta id:aaaaaaaaaaaaaaa\n` +
      '@"attendant:Two Words" !danger text="a \\"tree\\" id\\x3abbbbbbbbbbbbbbb" id:aaaaaaaaaaaaaaa 483920',
  );
});

test("where not all fit one text, the urgent report goes first, and then the rest", () => {
  const long = report({ form: "fault", listener: DESK, fields: { text: "x".repeat(1400) } });
  const urgent = report({ form: "danger", listener: DESK, fields: { text: "y".repeat(200) } }, { urgent: true });
  assert.deepEqual(smsOf([long, urgent], "1").carries, [urgent]);
  assert.deepEqual(smsOf([long, { ...urgent, texted: true }], "1").carries, [long]);
});

test("each report that is made brings the next, and an alternative does not", () => {
  const [left, came, outside] = [step("departed", "Alpha"), step("arrived", "Beta"), step("stopped", "Beta", false)];
  const after = (...made: Step[]) => stepsAfter([[left], [came, outside], []], made);
  assert.deepEqual(
    [after(), after(left), after(left, outside), after(left, came)],
    [[left], [came, outside], [came], []],
  );
});

test("a report that names no permit waits for its maker once something new has been granted", () => {
  const end = report({ form: "possession-end", listener: DESK });
  const verdicts = [
    isOvertaken(end, [2], 0),
    isOvertaken(end, [], 0),
    isOvertaken(end, [5], 0),
    isOvertaken({ ...end, upheld: true }, [5], 0),
    isOvertaken(report(step("arrived", "Beta")), [5], 0),
    isOvertaken(report(step("arrived", "Beta")), [2], 13 * 3_600_000),
  ];
  assert.deepEqual(verdicts, [false, false, true, false, false, true]);
});
