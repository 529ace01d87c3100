import { useState } from "preact/hooks";
import { type Decision, type Draft, repeats } from "../model/api";
import type { Fields } from "../model/ledger";
import { UNIDENTIFIED } from "../model/phone";
import { isDesk, postTrain } from "../model/posts";
import { type Form, formsFrom, formsHeard, isNumbered, listenersOf } from "../model/rulebook";
import { draftOf } from "../model/steps";
import { formName, postName } from "../names";
import { local } from "../preferences";
import { Takes, useTakes } from "../spoken/Takes";
import { t as spoken } from "../spoken/text";
import { t } from "../text";
import { useDuty } from "./context";
import { FieldInput } from "./FieldInput";
import { useAction } from "./hooks";
import { usePreview } from "./usePreview";
import { Cautions, Failure, Forewarning, Words } from "./Words";

/** Fields that the gateway fills in when they are left blank. */
const FILLED_IN = ["time", "length"];

/**
 * Any form that this post may say, or typed text, with a preview of what it would be decided as.
 * A desk can also log a form as spoken, by itself or by another post.
 */
export function Composer({ saidBy = "", onSent }: { saidBy?: string; onSent(): void }) {
  const { duty, book } = useDuty();
  const [by, setBy] = useState(saidBy);
  const takes = useTakes(by || undefined);
  const [formId, setFormId] = useState("");
  const [chosenListener, setListener] = useState("");
  const [values, setValues] = useState<Fields>({});
  const [text, setText] = useState("");
  const { busy, failure, run } = useAction();

  const { exchanges, trains } = duty.feed.state.value;
  const heard = by !== "" && by !== duty.post;
  const forms = heard ? formsHeard(book, by, duty.post) : formsFrom(book, duty.post);
  const form = forms.find(({ id }) => id === formId);
  const known = [
    ...Object.values(trains).flatMap(({ crew }) => crew ?? []),
    ...duty.feed.holders.value.map(({ post }) => post),
  ];
  const listeners = heard ? [duty.post] : listenersOf(book, duty.post, known, form);
  const orders = Object.values(exchanges).filter(
    ({ listener, readBack }) => listener === duty.post && readBack?.length,
  );
  const listener =
    [chosenListener, orders.at(-1)?.speaker ?? ""].find((post) => listeners.includes(post)) ?? listeners[0] ?? "";
  const answered = form ? undefined : orders.findLast(({ speaker }) => speaker === listener);

  const blanks = form ? blanksOf(form, Boolean(postTrain(by || duty.post) || postTrain(listener))) : [];
  const needed = (field: string) => Boolean(form?.fields.includes(field)) && !FILLED_IN.includes(field);
  const valueFor = (field: string) => values[field] ?? book.fields[field]?.default ?? "";
  const draft: Draft = form
    ? draftOf({ form: form.id, listener }, Object.fromEntries(blanks.map((field) => [field, valueFor(field)])))
    : { listener, text, exchange: answered?.number };
  const complete =
    listener && (form ? blanks.filter(needed).every((field) => valueFor(field).trim()) : !by && text.trim());
  const preview = usePreview(
    complete && !(heard && takes.lacking) ? { ...draft, spoken: heard ? takes.spoken : undefined } : undefined,
  );
  const refusable = !repeats(preview.decision?.form) && preview.decision?.reasons?.length;

  return (
    <form
      class="stack"
      data-testid="composer"
      onSubmit={(event) => {
        event.preventDefault();
        run(() => duty.send({ ...draft, spoken: takes.spoken }).then(onSent));
      }}
    >
      <div class="fields">
        {isDesk(duty.post) && <Manner by={by} onChange={setBy} />}
        <label class="field">
          <span>{t("message")}</span>
          <select
            name="form"
            required={Boolean(by)}
            value={form?.id ?? ""}
            onChange={(event) => setFormId(event.currentTarget.value)}
          >
            <option value="">{t(by ? "choose" : "typedText")}</option>
            {forms.map(({ id }) => (
              <option key={id} value={id}>
                {formName(book, id)}
              </option>
            ))}
          </select>
        </label>
      </div>
      <label class="field">
        <span>{t("listener")}</span>
        <select name="listener" required value={listener} onChange={(event) => setListener(event.currentTarget.value)}>
          {listeners.map((post) => (
            <option key={post} value={post}>
              {postName(post)}
            </option>
          ))}
        </select>
      </label>
      {!form && !by && (
        <label class="field">
          <span>{t("typedText")}</span>
          <textarea
            name="text"
            rows={3}
            required
            lang={book.language}
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
          {answered && (
            <small>{t("answersOrder", { title: formName(book, answered.form), number: answered.number })}</small>
          )}
        </label>
      )}
      {blanks.map((field) => (
        <FieldInput
          key={field}
          book={book}
          name={field}
          required={needed(field)}
          value={valueFor(field)}
          onChange={(value) => setValues((others) => ({ ...others, [field]: value }))}
        />
      ))}
      <div class="preview" aria-live="polite" data-testid="preview">
        <Verdict decision={preview.decision} />
      </div>
      <Takes takes={takes} listener={listener} />
      <div class="submit">
        <Failure failure={failure ?? preview.failure} />
        <button
          type="submit"
          class={refusable ? "" : "primary"}
          data-testid="send"
          disabled={busy || takes.lacking || !(duty.live.value || form?.urgent)}
        >
          {by && !busy && !refusable ? spoken("log") : t(busy ? "sending" : refusable ? "tryAnyway" : "send")}
        </button>
      </div>
    </form>
  );
}

/** Whether the message is written, or else who says it. */
function Manner({ by, onChange }: { by: string; onChange(by: string): void }) {
  const { duty, book } = useDuty();
  const others = duty.feed.holders.value.filter(
    ({ post }) => post !== duty.post && formsHeard(book, post, duty.post).length > 0,
  );
  return (
    <label class="field">
      <span>{spoken("how")}</span>
      <select name="by" value={by} onChange={(event) => onChange(event.currentTarget.value)}>
        <option value="">{spoken("written")}</option>
        <option value={duty.post}>{spoken("byVoice")}</option>
        {by === UNIDENTIFIED && <option value={by}>{spoken("whoCalls")}</option>}
        {others.map(({ post }) => (
          <option key={post} value={post}>
            {spoken("saidBy", { post: postName(post) })}
          </option>
        ))}
      </select>
    </label>
  );
}

function blanksOf(form: Form, trainIsKnown: boolean): string[] {
  return [...form.fields, ...(form.optional ?? [])].filter(
    (field) => field !== "name" && !(field === "train" && trainIsKnown) && !(field === "order" && isNumbered(form)),
  );
}

/** A read-back gets no verdict beforehand, or it could be found by trial without a record. */
function Verdict({ decision }: { decision: Decision | undefined }) {
  const { book } = useDuty();
  if (!decision) return <p class="muted">{t("previewHint")}</p>;
  if (repeats(decision.form)) return <p class="muted">{t("checkedOnSending")}</p>;
  return (
    <>
      <Words book={book} words={decision.words} />
      <Forewarning reasons={decision.reasons} />
      <Cautions warnings={decision.warnings} />
      {decision.alarms?.map(({ number, text }) => (
        <p key={number} class="failure">
          {t("alarm")}: {local(text)}
        </p>
      ))}
    </>
  );
}
