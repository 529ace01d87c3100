import { useState } from "preact/hooks";
import { Dialog } from "../../shared/ui/Dialog";
import { useLoaded } from "../../shared/ui/hooks";
import { Icon } from "../../shared/ui/Icon";
import { Failure } from "../../shared/ui/Words";
import { type Case, caseLink, MAX_TITLE, type Span } from "./model";
import { spanName, TextForm } from "./parts";
import { t } from "./text";
import { casesPath, type OnLine, useWriter } from "./useWriter";

const SECOND_MS = 1000;

/** A button that puts a range, in ms since the epoch, into an open case or a new one. */
export function MarkRange({ session, book, from, to }: OnLine & { from: number; to: number }) {
  // The range is fixed when the dialog opens, whatever the playhead does meanwhile.
  const [span, setSpan] = useState<Span>();
  const whole = (ms: number, round: (n: number) => number) => new Date(round(ms / SECOND_MS) * SECOND_MS).toISOString();
  return (
    <div class="mark-range">
      <button
        type="button"
        data-testid="mark-range"
        disabled={!(from < to)}
        onClick={() => setSpan({ from: whole(from, Math.floor), to: whole(to, Math.ceil) })}
      >
        <Icon name="write" /> {t("mark")}
      </button>
      {span && (
        <Dialog title={t("mark")} onClose={() => setSpan(undefined)}>
          <Marking key={span.from + span.to} session={session} book={book} span={span} />
        </Dialog>
      )}
    </div>
  );
}

function Marking({ session, book, span }: OnLine & { span: Span }) {
  const list = useLoaded(book.id, () => session.get<{ cases: Case[] }>(casesPath(book)));
  const [chosen, setChosen] = useState("");
  const [title, setTitle] = useState("");
  const [marked, setMarked] = useState<Case>();
  const { write } = useWriter(session);
  const mark = async (text: string) => {
    const id = chosen || (await write<Case>(casesPath(book), { title: title.trim() })).id;
    setMarked(await write<Case>(`${casesPath(book, id)}/changes`, { action: "mark", ...span, text }));
  };
  return (
    <div class="stack">
      <strong>{spanName(span, book.timezone)}</strong>
      <p role="status">
        {marked ? t("marked") : t("markHint")}{" "}
        {marked && (
          <a href={caseLink(book.id, marked.id)} data-testid="marked" ref={(link) => link?.focus()}>
            {marked.title}
          </a>
        )}
      </p>
      <Failure failure={list.failure} />
      {!marked && (
        <TextForm name="marking" label={t("label")} submit={t("mark")} short optional onSave={mark}>
          <label class="field">
            <span>{t("case")}</span>
            <select name="case" value={chosen} onChange={(event) => setChosen(event.currentTarget.value)}>
              <option value="">{t("newCase")}</option>
              {list.value?.cases
                .filter(({ closed }) => !closed)
                .map(({ id, title }) => (
                  <option key={id} value={id}>
                    {title}
                  </option>
                ))}
            </select>
          </label>
          {!chosen && (
            <label class="field">
              <span>{t("newTitle")}</span>
              <input
                name="title"
                required
                maxLength={MAX_TITLE}
                autocomplete="off"
                value={title}
                onInput={(event) => setTitle(event.currentTarget.value)}
              />
            </label>
          )}
        </TextForm>
      )}
    </div>
  );
}
