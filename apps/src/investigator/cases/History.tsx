import type { CaseEntry } from "./model";
import { Byline, spanName } from "./parts";
import { t } from "./text";

/** Every change of a case, newest first, with what each let go of. */
export function History({ entries, zone }: { entries: CaseEntry[]; zone: string }) {
  return (
    <section>
      <h3>{t("history")}</h3>
      <ol class="case-history" data-testid="history">
        {entries.toReversed().map((entry) => (
          <li key={entry.hash}>
            <p class="case-row">
              <strong>{deedOf(entry)}</strong>
              <Byline of={entry} zone={zone} />
            </p>
            {entry.from && entry.to && <p>{spanName({ from: entry.from, to: entry.to }, zone)}</p>}
            {entry.action !== "note" && <p class="case-text">{entry.text}</p>}
            {(entry.action === "close" || entry.action === "unmark") && (
              <p data-testid="released">
                {entry.released
                  ? t("released", { spans: entry.released.map((span) => spanName(span, zone)).join("; ") })
                  : t("releasedNothing")}
              </p>
            )}
          </li>
        ))}
      </ol>
    </section>
  );
}

const deedOf = ({ action, target }: CaseEntry) =>
  action === "note" && target ? t("did.edit") : (t.maybe(`did.${action}`) ?? action);
