import type { ComponentChildren } from "preact";
import { linePath } from "../shared/link/http";
import type { Entry, Holder, Message } from "../shared/model/api";
import { clockOf, dayOf } from "../shared/model/time";
import { holderName } from "../shared/names";
import { t as shared } from "../shared/text";
import { Dialog } from "../shared/ui/Dialog";
import { useLoaded } from "../shared/ui/hooks";
import { MessageLines } from "../shared/ui/Journal";
import { Failure, PersonName } from "../shared/ui/Words";
import type { PageProps } from "./reading";
import { t } from "./text";

type Body = Message & Partial<Holder> & { text?: string; command?: { made?: string } };

interface Props extends PageProps {
  number: number;
  onClose(): void;
  children?: ComponentChildren;
}

/** One entry, as the journal has it. */
export function EntryDialog({ session, rulebook, number, onClose, children }: Props) {
  const path = `${linePath(rulebook.id)}/books/entries/${number}`;
  const { value: entry, failure } = useLoaded(path, () => session.get<Entry<Body>>(path));
  const exact = (time: string) => `${dayOf(time, rulebook.timezone)} ${clockOf(time, rulebook.timezone)}`;
  const made = entry?.body.command?.made ?? entry?.body.unrecorded;
  return (
    <Dialog title={t("entry", { number })} onClose={onClose}>
      <div class="stack" data-testid="book-entry" data-number={entry?.number}>
        <Failure failure={failure} />
        {entry && (
          <p class="muted">
            <time dateTime={entry.time}>{exact(entry.time)}</time> {made && `(${t("made", { time: exact(made) })})`}
          </p>
        )}
        {entry?.body.outcome && (
          <div>
            <MessageLines book={rulebook} entry={entry} />
          </div>
        )}
        {entry?.kind === "remark" && (
          <p class="remark">
            <bdi>{entry.body.text}</bdi> — <PersonName person={entry.body.person} />
          </p>
        )}
        {entry?.body.post && (
          <p>
            {shared.maybe(`kind.${entry.kind}`)} {holderName(entry.body as Holder)}
          </p>
        )}
        {session.app === "investigator" && (
          <a href={`/investigator#${new URLSearchParams({ line: rulebook.id, entry: String(number) })}`}>
            {t("conversation")}
          </a>
        )}
        {children}
      </div>
    </Dialog>
  );
}
