import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Book, Row } from "../shared/graph/model";
import { local } from "../shared/preferences";
import { t as shared } from "../shared/text";
import { Failure } from "../shared/ui/Words";
import { EntryDialog } from "./EntryDialog";
import { RemarkDialog } from "./RemarkDialog";
import { type PageProps, useOverdue, usePrinting, useRound, writes } from "./reading";
import { Remarks, Table, textOf } from "./Table";
import { PrintHeading, Toolbar } from "./Toolbar";
import { t } from "./text";
import { bookPath } from "./view";

/** How many rows are on the screen at once. Paper gets them all. */
const PAGE = 150;

/** Reads a book again each round, unless the last reading is still under way. What has been read stays through a failure. */
function useBook({ session, view }: PageProps, round: number) {
  const [state, setState] = useState<{ book?: Book; readAt?: number; failure?: unknown }>({});
  const reading = useRef(false);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the page is made anew for another view
  useEffect(() => {
    if (reading.current) return;
    reading.current = true;
    session
      .fetch(bookPath(view, { format: "table", after: state.book?.number }))
      .then(async (response) =>
        setState({ book: response.status === 204 ? state.book : await response.json(), readAt: Date.now() }),
      )
      .catch((failure) => setState({ ...state, failure }))
      .finally(() => {
        reading.current = false;
      });
  }, [round]);
  return state;
}

const folded = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function matching(rows: Row[], wanted: string): Row[] {
  const words = folded(wanted).split(/\s+/).filter(Boolean);
  if (words.length === 0) return rows;
  return rows.filter(({ cells, note, remarks = [] }) => {
    const said = Object.values(cells).flatMap((cell) => [cell?.text, ...Object.values(cell?.words ?? {})]);
    const all = folded([...said, local(note), ...remarks.map(({ text }) => text)].join(" "));
    return words.every((word) => all.includes(word));
  });
}

export function TablePage(props: PageProps) {
  const { session, rulebook } = props;
  const [round, again] = useRound(session);
  const { book, readAt, failure } = useBook(props, round);
  const stale = useOverdue(session, readAt) || Boolean(failure);
  const [printed, print] = usePrinting();
  const [wanted, setWanted] = useState("");
  const [start, setStart] = useState<number>();
  const [open, setOpen] = useState<{ entry: number } | { row?: Row }>();

  const rows = useMemo(() => matching(book?.rows ?? [], wanted), [book, wanted]);
  const lastStart = Math.max(0, rows.length - PAGE);
  // Today's book lies open at its end.
  const from = Math.min(start ?? (props.view.date ? 0 : lastStart), lastStart);
  const close = () => setOpen(undefined);
  return (
    <>
      <Toolbar {...props} date={book?.date} onPrint={print} onRefresh={again} onRemark={() => setOpen({})}>
        <input
          type="search"
          aria-label={t("filter")}
          placeholder={t("filter")}
          onInput={(event) => setWanted(event.currentTarget.value)}
        />
      </Toolbar>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, also by keys */}
      <section class="leaf" tabIndex={0} aria-label={t(props.view.book)}>
        {!book && <div class="empty">{failure ? <Failure failure={failure} /> : shared("loading")}</div>}
        {book && (
          <Table
            {...props}
            book={book}
            rows={printed ? book.rows : rows.slice(from, from + PAGE)}
            onEntry={(entry) => setOpen({ entry })}
            onRemark={writes(session) ? (row) => setOpen({ row }) : undefined}
          >
            {printed && <PrintHeading {...props} {...book} title={local(book.title)} printed={printed} />}
            <Heads book={book} />
          </Table>
        )}
        {book && (printed ? book.rows : rows).length === 0 && (
          <p class="empty">{t(book.rows.length ? "noMatch" : "nothing")}</p>
        )}
        {book?.remarks && (
          <div class="book-remarks">
            <h2>{t("remarks")}</h2>
            <Remarks remarks={book.remarks} book={book} zone={rulebook.timezone} />
          </div>
        )}
      </section>
      {book && (
        <footer>
          <p role="status">
            {stale && (
              <strong class="drastic" data-testid="book-stale">
                {t("stale")}
              </strong>
            )}
          </p>
          <span class="muted">{t("asOf", { number: book.number })}</span>
          {lastStart > 0 && (
            <>
              <button type="button" disabled={from === 0} onClick={() => setStart(Math.max(0, from - PAGE))}>
                {t("earlier")}
              </button>
              <span>{t("rows", { from: from + 1, to: from + PAGE, count: rows.length })}</span>
              <button type="button" disabled={from === lastStart} onClick={() => setStart(from + PAGE)}>
                {t("later")}
              </button>
            </>
          )}
        </footer>
      )}
      {open && "entry" in open && <EntryDialog {...props} number={open.entry} onClose={close} />}
      {open && !("entry" in open) && book && (
        <RemarkDialog
          {...props}
          key={open.row?.id}
          date={book.date}
          row={open.row}
          columns={book.columns}
          onWritten={again}
          onClose={close}
        />
      )}
    </>
  );
}

function Heads({ book }: { book: Book }) {
  if (!book.heads) return null;
  return (
    <dl class="heads">
      {book.heads.map((head) => (
        <div key={head.title.en}>
          <dt>{local(head.title)}</dt>
          <dd>{textOf(head)}</dd>
        </div>
      ))}
    </dl>
  );
}
