import { useState } from "preact/hooks";
import { givenByVoice, type Step, wrongReadBack } from "../model/api";
import type { Fields } from "../model/ledger";
import { placesOf } from "../model/rulebook";
import { draftOf } from "../model/steps";
import { fieldName } from "../names";
import { t } from "../text";
import { useDuty } from "./context";
import { FieldInput } from "./FieldInput";
import { useAction } from "./hooks";
import { Icon } from "./Icon";
import { Failure, Words } from "./Words";

/** Kinds of field that are a few digits, and can stand side by side. */
const FIGURES = ["train", "number", "time", "chainage"];

/** An order's words, and its safety fields to be entered again. Nothing is filled in, and only the gateway judges. */
export function ReadBackForm({ step }: { step: Step }) {
  const { duty, book } = useDuty();
  const [values, setValues] = useState<Fields>({});
  const { busy, failure, run } = useAction();
  const order = duty.feed.state.value.exchanges[step.exchange ?? 0];
  const attempt = wrongReadBack(duty.feed.entries.value, step.exchange, duty.post)?.body;
  const wrong = attempt?.mismatch ?? [];
  const asked = step.ask ?? [];
  const namesStation = (field: string) =>
    placesOf(book).some(({ name, halt }) => !halt && name === order?.fields[field]);

  const send = async (form: HTMLFormElement) => {
    const { mismatch = [] } = (await duty.send(draftOf(step, values))).body;
    setValues(Object.fromEntries(Object.entries(values).filter(([field]) => !mismatch.includes(field))));
    if (mismatch.length > 0) form.scrollIntoView({ block: "nearest" });
  };
  const figures = asked.filter((field) => FIGURES.includes(book.fields[field]?.kind ?? ""));
  const input = (field: string) => (
    <FieldInput
      key={field}
      book={book}
      name={field}
      required
      placeButtons={namesStation(field) ? "stations" : "all"}
      around={{ place: order?.fields[field], seed: (step.exchange ?? 0) * asked.length + asked.indexOf(field) }}
      wrong={wrong.includes(field) && !values[field] ? attempt?.fields?.[field] : undefined}
      value={values[field] ?? ""}
      onChange={(value) => setValues((others) => ({ ...others, [field]: value }))}
    />
  );
  return (
    <form
      class="stack read-back"
      data-testid="read-back"
      data-train={step.train}
      data-long={asked.filter((field) => book.fields[field]?.kind === "place").length > 1 || undefined}
      onChange={({ target }) => {
        // A choice brings the next ones into view, so that a long read-back needs no scrolling by hand.
        const next = target instanceof HTMLElement && target.closest("fieldset")?.nextElementSibling;
        if (next instanceof HTMLFieldSetElement) next.scrollIntoView({ block: "nearest" });
      }}
      onSubmit={(event) => {
        event.preventDefault();
        const form = event.currentTarget;
        run(() => send(form));
      }}
    >
      {givenByVoice(duty.feed.entries.value, step.exchange) && (
        <p class="by-voice" data-testid="given-by-voice">
          <Icon name="speaker" /> {t("givenByVoice")}
        </p>
      )}
      <Words book={book} words={order?.words} />
      {figures.length > 1 && <div class="figure-fields">{figures.map(input)}</div>}
      {asked.filter((field) => figures.length < 2 || !figures.includes(field)).map(input)}
      <div class="submit">
        {wrong.length > 0 && !busy && (
          <p class="failure" role="alert" data-testid="mismatch" data-field={wrong.join(" ")}>
            <Icon name="cross" />{" "}
            {t("wrongFields", { fields: wrong.map((field) => fieldName(book, field)).join(", ") })}
          </p>
        )}
        <Failure failure={failure} />
        <button
          type="submit"
          class="primary"
          data-testid="send"
          disabled={busy || !order || !duty.live.value || duty.stalled.value}
        >
          {t(busy ? "sending" : "sendReadBack")}
        </button>
      </div>
    </form>
  );
}
