import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Entry, isTransmission } from "../../shared/model/api";
import type { Rulebook } from "../../shared/model/rulebook";
import { clockOf, offsetOf, stampOf } from "../../shared/model/time";
import { Icon } from "../../shared/ui/Icon";
import { entryMarks } from "../../shared/ui/Journal";
import { EntryLines } from "../EntryLines";
import { happenedAt } from "../story";
import { AudioState } from "../Voice";
import type { Controls } from "./controls";
import { countWhile } from "./replay";
import { t } from "./text";
import type { Waveforms } from "./waveforms";

/** Only a few pages of entries around the playhead are drawn. */
const PAGE = 30;

/** While something such as a transcript is being written in the list, the list stands still. */
const isWrittenIn = (list: Element | null) => Boolean(list?.querySelector("textarea"));

interface Props {
  controls: Controls;
  waveforms: Waveforms;
  bookAfter(number: number): Rulebook;
  addTo?(entry: Entry, reached: boolean): ComponentChildren;
}

/** The entries in the journal's order, with the one at the playhead in view. */
export function Script(props: Props) {
  const { replay, number } = props.controls.deck;
  const passed = countWhile(replay.told, (entry) => entry.number <= number.value);
  const current = replay.told[passed - 1];
  const [pages, setPages] = useState(1);
  const list = useRef<HTMLDivElement>(null);
  const shown = useRef(0);
  if (!isWrittenIn(list.current)) shown.current = Math.floor(passed / PAGE);
  const page = shown.current;
  const [first, end] = [Math.max(0, (page - pages) * PAGE), (page + 1 + pages) * PAGE];
  useEffect(() => {
    const row = list.current?.querySelector<HTMLElement>(`li[data-number="${current?.number}"]`);
    if (!isWrittenIn(list.current)) list.current?.scrollTo(0, (row?.offsetTop ?? 0) - list.current.clientHeight / 4);
    props.waveforms.want("script", current && isTransmission(current) ? [current.number] : []);
  }, [current, props.waveforms]);
  const more = (
    <button type="button" class="quiet" onClick={() => setPages(pages * 2)}>
      {t("moreEntries")}
    </button>
  );
  return (
    <section class="pane script" aria-label={t("script")}>
      <h2>{t("script")}</h2>
      <div ref={list}>
        {replay.told.length === 0 && <p class="empty">{t("nothing")}</p>}
        {first > 0 && more}
        <ol>
          {replay.told.slice(first, end).map((entry) => (
            <Row key={entry.number} entry={entry} current={entry === current} {...props} />
          ))}
        </ol>
        {end < replay.told.length && more}
      </div>
    </section>
  );
}

function Row({ entry, current, controls, waveforms, bookAfter, addTo }: Props & { entry: Entry; current: boolean }) {
  const { replay, failures } = controls.deck;
  const book = bookAfter(entry.number);
  const reached = useRef(false);
  reached.current ||= current;
  const wall = replay.walls.get(entry.number);
  const time = happenedAt(entry);
  const lines = useMemo(
    () => <EntryLines book={book} entry={entry} entries={replay.entries} seal={replay.seals.get(entry.number)} />,
    [book, entry, replay],
  );
  return (
    <li aria-current={current} data-testid="line" {...entryMarks(entry)}>
      <button
        type="button"
        class="quiet two-lines"
        title={t("goTo", { number: entry.number })}
        onClick={() => controls.go(entry)}
      >
        <time dateTime={time}>{clockOf(time, book.timezone)}</time>
        <small class="muted">{offsetOf(time, book.timezone)}</small>
      </button>
      <div>
        {lines}
        {isTransmission(entry) && (
          <AudioState fault={waveforms.known.value.get(entry.number)?.fault} failure={failures.value[entry.number]} />
        )}
        {time !== entry.time && (
          <p class="tag wary" data-testid="kept">
            <Icon name="clock" /> {t("kept", { time: stampOf(entry.time, book.timezone) })}
          </p>
        )}
        {wall && (
          <p class="tag wary" data-testid="wall">
            <Icon name="clock" /> {t("wall", { time: stampOf(wall, book.timezone) })}
          </p>
        )}
        {addTo?.(entry, reached.current)}
      </div>
    </li>
  );
}
