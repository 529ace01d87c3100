import { dayOf } from "../../shared/model/time";
import { Retry } from "../../shared/ui/Gate";
import { useLoaded } from "../../shared/ui/hooks";
import { Failure } from "../../shared/ui/Words";
import { CaseFile, CaseState } from "./CaseFile";
import { type Case, caseLink, standing } from "./model";
import { TextForm } from "./parts";
import { t } from "./text";
import { casesPath, type OnLine, useWriter } from "./useWriter";

/** A line's cases, and the one that the link names. */
export function CasesView({ session, book, caseId }: OnLine & { caseId?: string }) {
  const list = useLoaded(book.id, () => session.get<{ cases: Case[] }>(casesPath(book)));
  const { write, settle } = useWriter(session);
  const open = async (title: string) => {
    const opened = await write<Case>(casesPath(book), { title });
    settle();
    list.reload();
    location.hash = caseLink(book.id, opened.id);
  };
  return (
    <div class="cases-view">
      <section class="case-list" aria-label={t("cases")}>
        <TextForm name="new-case" label={t("newTitle")} submit={t("open")} short onSave={open} />
        <Failure failure={list.failure} />
        {list.failure ? <Retry onClick={list.reload} /> : null}
        {list.value?.cases.length === 0 && <p class="empty">{t("none")}</p>}
        {list.value?.cases.map((one) => (
          <a key={one.id} href={caseLink(book.id, one.id)} aria-current={one.id === caseId} data-testid="case-link">
            <strong>{one.title}</strong>
            <span class="case-row">
              <CaseState of={one} />
              <small class="muted">
                {t("summary", { ranges: standing(one.ranges).length, day: dayOf(one.changed, book.timezone) })}
              </small>
            </span>
          </a>
        ))}
      </section>
      {caseId ? (
        <CaseFile key={book.id + caseId} session={session} book={book} id={caseId} onChange={list.reload} />
      ) : (
        <p class="empty case-hint">{t("pick")}</p>
      )}
    </div>
  );
}
