import { useEffect, useState } from "preact/hooks";
import { TrainGraph } from "../shared/graph/TrainGraph";
import { isOfPost } from "../shared/handover/model";
import { linePath } from "../shared/link/http";
import { type Entry, isMessage } from "../shared/model/api";
import { clockOf, dayOf } from "../shared/model/time";
import { t as shared } from "../shared/text";
import { useDuty } from "../shared/ui/context";
import { Dialog } from "../shared/ui/Dialog";
import { useLoaded } from "../shared/ui/hooks";
import { EntryLines } from "../shared/ui/Journal";
import { Failure, PersonName } from "../shared/ui/Words";
import { t } from "./text";

/** A burst of messages redraws the graph once. */
const REDRAW_MS = 1_000;

export function GraphPanel({ onPick }: { onPick(entry: number): void }) {
  const { duty, book } = useDuty();
  const [enlarged, setEnlarged] = useState(false);
  const latest = () =>
    duty.feed.entries
      .peek()
      .findLast((entry) => isMessage(entry) || isOfPost(entry) || ["timetable", "remark"].includes(entry.kind));
  const [version, setVersion] = useState(latest()?.number);
  // biome-ignore lint/correctness/useExhaustiveDependencies: latest depends only on the duty
  useEffect(() => {
    const timer = setInterval(() => setVersion(latest()?.number), REDRAW_MS);
    return () => clearInterval(timer);
  }, [duty]);
  return (
    <section class="panel graph-panel" aria-labelledby="graph" data-enlarged={enlarged}>
      <header>
        <h2 id="graph">{t("graph")}</h2>
        <button type="button" class="quiet" data-testid="enlarge-graph" onClick={() => setEnlarged(!enlarged)}>
          {t(enlarged ? "reduce" : "enlarge")}
        </button>
        <a
          class="button quiet"
          data-testid="books"
          href={`/books#line=${encodeURIComponent(book.id)}`}
          // biome-ignore lint/security/noBlankTarget: the page is our own, and only with an opener does it get this session
          target="_blank"
          rel="opener"
        >
          {t("books")}
        </a>
      </header>
      <div>
        <TrainGraph session={duty.session} book={book} version={version} onPick={onPick} />
      </div>
    </section>
  );
}

/** The entry behind a point of the graph. */
export function EntrySheet({ number, onClose }: { number: number; onClose(): void }) {
  const { duty, book } = useDuty();
  const path = `${linePath(book.id)}/books/entries/${number}`;
  const { value: entry, failure, busy } = useLoaded(path, () => duty.session.get<Entry>(path));
  return (
    <Dialog title={t("entry", { number })} onClose={onClose}>
      <div class="stack" data-testid="picked-entry" data-number={entry?.number}>
        {busy && <p role="status">{shared("loading")}</p>}
        <Failure failure={failure} />
        {entry && (
          <>
            <p class="muted">
              {dayOf(entry.time, book.timezone)} {clockOf(entry.time, book.timezone)}{" "}
              {isMessage(entry) && <PersonName person={entry.body.person} />}
            </p>
            <EntryLines book={book} entry={entry} />
          </>
        )}
      </div>
    </Dialog>
  );
}
