import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import { clockOf, dayOf, offsetOf } from "../../shared/model/time";
import { t as shared } from "../../shared/text";
import { useAction } from "../../shared/ui/hooks";
import { Failure, Simulated } from "../../shared/ui/Words";
import { type Authored, MAX_TEXT, MAX_TITLE, type Span } from "./model";
import { t } from "./text";

export const momentName = (time: string, zone: string) =>
  `${dayOf(time, zone)} ${clockOf(time, zone)} ${offsetOf(time, zone)}`;

/** A stretch of time, with the day and the offset once unless they differ between its ends. */
export function spanName({ from, to }: Span, zone: string): string {
  const alike = dayOf(from, zone) === dayOf(to, zone) && offsetOf(from, zone) === offsetOf(to, zone);
  return alike
    ? `${dayOf(from, zone)} ${clockOf(from, zone)}–${clockOf(to, zone)} ${offsetOf(to, zone)}`
    : `${momentName(from, zone)} – ${momentName(to, zone)}`;
}

export function Byline({ of, zone }: { of: Authored; zone: string }) {
  return (
    <small class="muted">
      {of.person.name} <Simulated person={of.person} /> · <time dateTime={of.time}>{momentName(of.time, zone)}</time>
    </small>
  );
}

/** The texts that an edit has replaced, newest first. */
export function Earlier({ versions, zone }: { versions: (Authored & { text: string })[]; zone: string }) {
  if (versions.length === 0) return null;
  return (
    <details class="case-earlier" data-testid="earlier">
      <summary>{t("earlier", { count: versions.length })}</summary>
      {versions.toReversed().map((version) => (
        <div key={version.time + version.text}>
          <p class="case-text">{version.text}</p>
          <Byline of={version} zone={zone} />
        </div>
      ))}
    </details>
  );
}

interface TextFormProps {
  name: string;
  label: string;
  submit: string;
  initial?: string;
  /** One line, and not a paragraph. */
  short?: boolean;
  optional?: boolean;
  onSave(text: string): Promise<unknown>;
  onCancel?(): void;
  children?: ComponentChildren;
}

const focus = (element: HTMLElement | null) => element?.focus();

/** One text to save. What was typed stays until it has been saved. */
export function TextForm(props: TextFormProps) {
  const { name, label, submit, initial = "", short, optional, onSave, onCancel, children } = props;
  const [text, setText] = useState(initial);
  const saving = useAction();
  const control = {
    id: useId(),
    value: text,
    // A form that can be cancelled was opened just now, by a button that has gone.
    ref: onCancel && focus,
    onInput: (event: { currentTarget: { value: string } }) => setText(event.currentTarget.value),
  };
  const save = async () => {
    await onSave(text.trim());
    setText("");
  };
  return (
    <form
      class="case-form"
      data-testid={name}
      onSubmit={(event) => {
        event.preventDefault();
        saving.run(save);
      }}
    >
      {children}
      <label class="field" for={control.id}>
        <span>{optional ? `${label} (${shared("optional")})` : label}</span>
        {short ? (
          <input {...control} maxLength={MAX_TITLE} autocomplete="off" />
        ) : (
          <textarea {...control} maxLength={MAX_TEXT} rows={3} />
        )}
      </label>
      <Failure failure={saving.failure} />
      <p class="case-row">
        <button type="submit" class="primary" disabled={saving.busy || (!optional && !text.trim())}>
          {submit}
        </button>
        {onCancel && (
          <button type="button" onClick={onCancel}>
            {shared("cancel")}
          </button>
        )}
      </p>
    </form>
  );
}

/** A button that gives way to a TextForm, until that is saved or cancelled. */
export function Editor({ opener, onSave, ...form }: Omit<TextFormProps, "onCancel"> & { opener: string }) {
  const [state, setState] = useState<"new" | "open" | "shut">("new");
  const shut = () => setState("shut");
  if (state === "open") return <TextForm {...form} onCancel={shut} onSave={(text) => onSave(text).then(shut)} />;
  return (
    <button
      type="button"
      ref={state === "shut" ? focus : undefined}
      data-testid={`${form.name}-open`}
      onClick={() => setState("open")}
    >
      {opener}
    </button>
  );
}
