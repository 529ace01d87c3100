import { useState } from "preact/hooks";
import { TrainGraph } from "../shared/graph/TrainGraph";
import { type Entry, isMessage, isTransmission } from "../shared/model/api";
import type { Archive } from "./archive";
import { MarkRange, Transcripts } from "./cases";
import { Export } from "./Export";
import { readPeriod } from "./query";
import { t } from "./text";
import type { Span } from "./timeline/source";
import { type Place, Timeline } from "./timeline/Timeline";
import { iso, linkTo, searchOf, type View, viewOf } from "./view";

const HOUR_MS = 60 * 60_000;

/** A "+" that was not escaped arrives as a space. */
const instantOf = (time: string) => Date.parse(time.replace(" ", "+"));

/** A link without a range gets the period of its search or, failing that, an hour: around its moment, or up to the newest result. */
function rangeOf(view: View, zone: string, newest: string | undefined): Span {
  const { from, to, at } = view;
  const period = readPeriod(view, zone);
  if (!from && !to && period?.from && period.to) return { from: period.from, to: period.to };
  const usualEnd = at ? instantOf(at) + HOUR_MS / 2 : newest ? instantOf(newest) + HOUR_MS / 60 : Date.now();
  const end = to ? instantOf(to) : from ? instantOf(from) + HOUR_MS : usualEnd;
  return { from: from ? instantOf(from) : end - HOUR_MS, to: end };
}

function placeOf({ at = "", entry, loop = "" }: View): Place {
  const [from = 0, to = 0] = loop.split("/").map(instantOf);
  return {
    at: instantOf(at) || undefined,
    entry: Number(entry) || undefined,
    loop: from < to ? { from, to } : undefined,
  };
}

/** The timeline on the gateway's archive. The address follows the playhead, so that it is a link to this moment. */
export function TimelineView({ archive, view, newest }: { archive: Archive; view: View; newest?: string }) {
  const { session, book } = archive;
  const [range] = useState(() => rangeOf(view, book.timezone, newest));
  if (!(range.from < range.to)) return <p class="timeline failure">{t("badTime")}</p>;
  const linkWith = (span: Span, more: View = {}) =>
    linkTo({ ...viewOf(location.hash), from: iso(span.from), to: iso(span.to), ...more });
  const rest = ({ at, entry, loop }: Place) => {
    const place = {
      at: at === undefined ? at : iso(at),
      entry: entry?.toString(),
      loop: loop && `${iso(loop.from)}/${iso(loop.to)}`,
    };
    history.replaceState(null, "", linkWith(range, place));
  };
  const addTo = (entry: Entry, reached: boolean) => {
    const thread = isMessage(entry) && entry.body.thread;
    if (reached && isTransmission(entry))
      return <Transcripts session={session} book={book} transmission={entry.number} />;
    if (!thread) return null;
    return (
      <a class="to-thread" data-testid="to-thread" href={linkTo({ ...searchOf(view), thread: String(thread) })}>
        {t("thread")}
      </a>
    );
  };
  return (
    <Timeline
      source={archive}
      book={book}
      range={range}
      start={placeOf(view)}
      train={view.train}
      onRest={rest}
      onRange={(wider) => location.replace(linkWith(wider))}
      tools={(chosen) => (
        <>
          <MarkRange session={session} book={book} {...chosen} />
          <Export session={session} book={book} {...chosen} />
        </>
      )}
      graph={(then, playhead, goTo) => <TrainGraph session={session} book={then} playhead={playhead} onPick={goTo} />}
      addTo={addTo}
    />
  );
}
