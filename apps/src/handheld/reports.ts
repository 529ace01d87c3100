/** Reports that wait for a link: their ids, their texts, and which come next. */

import type { Draft, Entry, Message, Step } from "../shared/model/api";
import type { Text } from "../shared/model/ledger";

/** What the gateway tells a handheld so that it can work on without a link. */
export interface Outlook {
  reports: string[];
  stages: Step[][];
  dispatcher?: string;
  dispatcherNumber?: string;
  pushKey?: string;
}

export interface Report {
  /** The command's id, and the mark of its text. */
  id: string;
  person: string;
  line: string;
  post: string;
  draft: Draft;
  title: Text;
  /** In ms, by the gateway's clock as it was last known. */
  made: number;
  urgent: boolean;
  /** The permit, possessions and keys that were known then. */
  grounds: number[];
  /** It may have left the device, by the app or as a text, and so cannot be taken back. */
  tried?: boolean;
  texted?: boolean;
  /** The person has said that it is still true. */
  upheld?: boolean;
  /** Why the gateway could not take it. */
  failure?: { code: string; message: string };
}

const TIME_LETTERS = 7;
const RANDOM_LETTERS = 8;
const LONGEST_TEXT = 1_500;
const MOST_IN_A_TEXT = 20;
const SHIFT_MS = 12 * 60 * 60_000;

const letter = (n: number) => String.fromCharCode(97 + (n % 26));

/** Letters only, so that no part is taken for the sender's code: the second in base 26, then chance. */
export function newMark(made: number): string {
  const time = Array.from({ length: TIME_LETTERS }, (_, i) => Math.floor(made / 1000 / 26 ** (TIME_LETTERS - 1 - i)));
  return [...time, ...crypto.getRandomValues(new Uint16Array(RANDOM_LETTERS))].map(letter).join("");
}

function quoted(value: string): string {
  return /^[^\s"\\]+$/.test(value) && !/id:/i.test(value) ? value : JSON.stringify(value).replace(/(id):/gi, "$1\\x3a");
}

function textOf({ id, draft: { listener, exchange, form, fields = {} } }: Report): string {
  const values = Object.entries(fields).map(([name, value]) => `${name}=${quoted(value)}`);
  return [`@${quoted(listener)}`, exchange && `#${exchange}`, `!${form}`, ...values, `id:${id}`]
    .filter(Boolean)
    .join(" ");
}

/** One SMS for reports in their order, so that none overtakes another. If not all fit, the urgent ones go first. */
export function smsOf(reports: Report[], code: string): { text: string; carries: Report[] } {
  const join = (some: Report[]) => `${some.map(textOf).join("\n")} ${code}`;
  const fits = (some: Report[]) => some.length <= MOST_IN_A_TEXT && join(some).length <= LONGEST_TEXT;
  const fresh =
    fits(reports) || reports.every(({ texted }) => texted) ? reports : reports.filter(({ texted }) => !texted);
  const urgent = fresh.filter(({ urgent }) => urgent);
  const carries = [...(fits(fresh) || urgent.length === 0 ? fresh : urgent)];
  while (carries.length > 1 && !fits(carries)) carries.pop();
  return { text: join(carries), carries };
}

/**
 * Whether a report could now be taken for something else, and so needs its maker's word: it is a shift old, or it
 * names no permit, and a new permit, possession or key release has come since.
 */
export function isOvertaken(report: Report, grounds: number[], now: number): boolean {
  if (report.upheld) return false;
  const untied = !report.draft.exchange && !report.urgent;
  return now - report.made > SHIFT_MS || (untied && grounds.some((ground) => !report.grounds.includes(ground)));
}

/** Whether a draft says what a step, or another draft, says. */
export function says(draft: Draft, { form, listener, exchange, fields = {} }: Draft): boolean {
  const same = draft.form === form && draft.listener === listener && draft.exchange === exchange;
  return same && Object.entries(fields).every(([name, value]) => draft.fields?.[name] === value);
}

/** The steps that kept reports have taken. Such a report is not yet tied to its permit. */
export function stepsTaken(stages: Step[][], kept: Entry<Message>[]): Step[] {
  return stages
    .flat()
    .filter((step) => kept.some(({ body }) => says({ listener: "", ...body, exchange: step.exchange }, step)));
}

/** The reports on offer once these have been made. */
export function stepsAfter(stages: Step[][], made: Draft[]): Step[] {
  const done = (step: Step) => made.some((draft) => says(draft, step));
  const reached = stages.find((stage) => {
    const due = stage.find(({ due }) => due);
    return !due || !done(due);
  });
  return reached?.filter((step) => !done(step)) ?? [];
}
