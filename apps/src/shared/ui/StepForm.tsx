import { useState } from "preact/hooks";
import { type Entry, type Message, repeats, type Step } from "../model/api";
import type { Fields } from "../model/ledger";
import { districtOf, formOf, isDrastic } from "../model/rulebook";
import { draftOf, stepMarks } from "../model/steps";
import { formName, postName, stepDetail } from "../names";
import { Takes, useTakes } from "../spoken/Takes";
import { t as spoken } from "../spoken/text";
import { t } from "../text";
import { useDuty } from "./context";
import { FieldInput } from "./FieldInput";
import { useAction, useArmed } from "./hooks";
import { ReadBackForm } from "./ReadBackForm";
import { usePreview } from "./usePreview";
import { Cautions, Failure, Forewarning, Words } from "./Words";

interface Props {
  step: Step;
  /** Values to start from. A read-back never has any. */
  suggested?: Fields;
  /** Fields that the gateway fills in if they are left blank. */
  spare?: string[];
  /** The words are said on the radio, and the entry links to those transmissions. */
  byVoice?: boolean;
  onSent?(entry: Entry<Message>): void;
}

/** One step: the fields that it asks for, the exact words, and the button that sends them. */
export function StepForm(props: Props) {
  return repeats(props.step.form) ? <ReadBackForm step={props.step} /> : <MessageForm {...props} />;
}

function MessageForm({ step, suggested = {}, spare = [], byVoice, onSent }: Props) {
  const { duty, book } = useDuty();
  const form = formOf(book, step.form);
  const asked = step.ask ?? [];
  const [values, setValues] = useState(Object.fromEntries(asked.map((field) => [field, suggested[field] ?? ""])));
  const { busy, failure, run } = useAction();
  const armed = useArmed();
  const takes = useTakes(byVoice ? duty.post : undefined);

  const needed = (field: string) =>
    !spare.includes(field) &&
    (!form?.optional?.includes(field) || field in suggested || (asked.length === 1 && !spare.length));
  // A train that signs on is not known to be anywhere yet, so its desk follows from the place that is entered.
  const desk = form?.act === "register" ? districtOf(book, values.place) : undefined;
  const draft = draftOf({ ...step, listener: desk ?? step.listener }, values);
  const complete = asked.filter(needed).every((field) => values[field]?.trim());
  const waits = !duty.live.value && duty.mayWait(step.form);
  const preview = usePreview(!step.words && complete && !waits ? draft : undefined);
  const { words, reasons, warnings } = preview.decision ?? step;
  const input = (field: string) => (
    <FieldInput
      key={field}
      book={book}
      name={field}
      required={needed(field)}
      value={values[field] ?? ""}
      onChange={(value) => setValues((others) => ({ ...others, [field]: value }))}
    />
  );
  const extras = asked.filter((field) => !needed(field));
  const look = reasons?.length ? "" : isDrastic(form) ? "danger" : "primary";

  return (
    <form
      class="stack"
      data-testid="step-form"
      {...stepMarks(step)}
      onSubmit={(event) => {
        event.preventDefault();
        run(() => duty.send({ ...draft, spoken: takes.spoken }).then(onSent));
      }}
    >
      {asked.length > 0 && (
        <div class="fields">
          {asked.filter(needed).map(input)}
          {extras.length > 0 && (
            <details>
              <summary>{t("moreFields")}</summary>
              <div class="fields">{extras.map(input)}</div>
            </details>
          )}
        </div>
      )}
      <div class={asked.length > 0 ? "preview" : "said"}>
        {words ? <Words book={book} words={words} /> : <p class="muted">{t(waits ? "willWait" : "previewHint")}</p>}
      </div>
      <Forewarning reasons={reasons} />
      <Cautions warnings={warnings} hold={step.hold} />
      <Takes takes={takes} listener={step.listener} />
      <div class="submit">
        <Failure failure={failure ?? preview.failure} />
        <button
          type="submit"
          class={`two-lines ${look}`}
          data-testid="send"
          disabled={busy || !armed || takes.lacking || !(duty.live.value || waits || form?.urgent)}
        >
          {busy ? t("sending") : reasons?.length ? t("tryAnyway") : byVoice ? spoken("log") : formName(book, step.form)}
          <small>{desk ? `→ ${postName(desk)}` : stepDetail(book, step)}</small>
        </button>
      </div>
    </form>
  );
}
