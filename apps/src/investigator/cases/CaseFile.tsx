import { useState } from "preact/hooks";
import type { Rulebook } from "../../shared/model/rulebook";
import { spanOf } from "../../shared/model/time";
import { Retry } from "../../shared/ui/Gate";
import { useLoaded } from "../../shared/ui/hooks";
import { Icon } from "../../shared/ui/Icon";
import { Failure } from "../../shared/ui/Words";
import { History } from "./History";
import { type Case, type Change, spanLink, standing } from "./model";
import { Byline, Earlier, Editor, spanName, TextForm } from "./parts";
import { t } from "./text";
import { casesPath, type OnLine, useWriter } from "./useWriter";

interface Part {
  of: Case;
  book: Rulebook;
  /** Makes the saver of a change whose text is still to be typed. */
  saver(change: Change): (text: string) => Promise<void>;
}

export function CaseState({ of }: { of: Case }) {
  return (
    <span class={of.closed ? "tag" : "tag good"} data-testid="case-state" data-closed={Boolean(of.closed)}>
      {t(of.closed ? "isClosed" : "isOpen")}
    </span>
  );
}

export function CaseFile({ session, book, id, onChange }: OnLine & { id: string; onChange(): void }) {
  const loaded = useLoaded(id, () => session.get<Case>(casesPath(book, id)));
  const [changed, setChanged] = useState<Case>();
  const { write, settle } = useWriter(session);
  const saver = (change: Change) => async (text: string) => {
    setChanged(await write<Case>(`${casesPath(book, id)}/changes`, { ...change, text }));
    settle();
    onChange();
  };
  const of = changed ?? loaded.value;
  return (
    <article class="case-file" data-testid="case">
      <Failure failure={loaded.failure} />
      {loaded.failure ? <Retry onClick={loaded.reload} /> : null}
      {of && (
        <>
          <Heading of={of} book={book} saver={saver} />
          <Ranges of={of} book={book} saver={saver} />
          <Notes of={of} book={book} saver={saver} />
          <History entries={of.history ?? []} zone={book.timezone} />
        </>
      )}
    </article>
  );
}

function Heading({ of, book, saver }: Part) {
  const held = standing(of.ranges);
  const turn = of.closed ? "reopen" : "close";
  return (
    <header>
      <h2 data-testid="case-title">
        {of.title} <CaseState of={of} />
      </h2>
      <div class="case-row">
        {!of.closed && (
          <Editor
            name="rename"
            opener={t("rename")}
            label={t("title")}
            submit={t("save")}
            initial={of.title}
            short
            onSave={saver({ action: "rename" })}
          />
        )}
        <Editor
          name={turn}
          opener={t(turn)}
          label={t("reason")}
          submit={t(turn)}
          optional
          onSave={saver({ action: turn })}
        >
          {held.length > 0 && (
            <div class="forewarning">
              {t(of.closed ? "willHold" : "willRelease")}
              {held.map((range) => (
                <p key={range.id}>{spanName(range, book.timezone)}</p>
              ))}
            </div>
          )}
        </Editor>
      </div>
    </header>
  );
}

function Ranges({ of, book, saver }: Part) {
  const ranges = standing(of.ranges);
  return (
    <section>
      <h3>{t("ranges")}</h3>
      <p class="muted">{t(ranges.length === 0 ? "noRanges" : of.closed ? "notHeld" : "held")}</p>
      {ranges.map((range) => (
        <div key={range.id} class="case-card case-row" data-testid="range">
          <p>
            <a href={spanLink(book.id, range)}>
              <Icon name="play" /> {spanName(range, book.timezone)}
            </a>{" "}
            <span class="muted">({spanOf(Date.parse(range.to) - Date.parse(range.from))})</span>
            <span class="case-text">{range.label}</span>
          </p>
          {!of.closed && (
            <Editor
              name="unmark"
              opener={t("remove")}
              label={t("reason")}
              submit={t("remove")}
              optional
              onSave={saver({ action: "unmark", target: range.id })}
            >
              <p class="forewarning">
                {t("willRelease")} {spanName(range, book.timezone)}
              </p>
            </Editor>
          )}
        </div>
      ))}
    </section>
  );
}

function Notes({ of, book, saver }: Part) {
  return (
    <section>
      <h3>{t("notes")}</h3>
      {of.notes?.map(({ id, versions }) => {
        const latest = versions.at(-1);
        return (
          latest && (
            <div key={id} class="case-card" data-testid="note">
              <p class="case-text">{latest.text}</p>
              <div class="case-row">
                <Byline of={latest} zone={book.timezone} />
                {!of.closed && (
                  <Editor
                    name="edit-note"
                    opener={t("edit")}
                    label={t("newText")}
                    submit={t("save")}
                    initial={latest.text}
                    onSave={saver({ action: "note", target: id })}
                  />
                )}
              </div>
              <Earlier versions={versions.slice(0, -1)} zone={book.timezone} />
            </div>
          )
        );
      })}
      {of.closed ? (
        <p class="muted">{t("closedHint")}</p>
      ) : (
        <TextForm name="new-note" label={t("newNote")} submit={t("addNote")} onSave={saver({ action: "note" })} />
      )}
    </section>
  );
}
