import type { Step } from "../model/api";
import { formOf, isDrastic } from "../model/rulebook";
import { stepMarks } from "../model/steps";
import { formName, postName, stepDetail } from "../names";
import { useDuty } from "./context";

/** Opens a step, so that its words are seen and confirmed before they are sent. */
export function StepButton({ step, onOpen }: { step: Step; onOpen(step: Step): void }) {
  const { duty, book } = useDuty();
  // A desk may have the same step for a crew and for another desk.
  const toDesk = book.posts.includes(duty.post) && book.posts.includes(step.listener);
  // A train that has ended has no heading to stand under.
  const ended = book.posts.includes(duty.post) && step.train && !duty.feed.state.value.trains[step.train];
  const detail = toDesk ? `→ ${postName(step.listener)}` : stepDetail(book, step) || (ended && step.train);
  const look = isDrastic(formOf(book, step.form)) ? "drastic" : step.due && !step.reasons?.length ? "primary" : "";
  return (
    <button type="button" class={`step ${look}`} data-testid="step" {...stepMarks(step)} onClick={() => onOpen(step)}>
      {formName(book, step.form)} {detail && <small>{detail}</small>}
    </button>
  );
}
