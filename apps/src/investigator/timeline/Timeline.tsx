import { useComputed, useSignalEffect } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { Diagram } from "../../shared/diagram/Diagram";
import type { Entry } from "../../shared/model/api";
import type { Rulebook } from "../../shared/model/rulebook";
import { stampOf } from "../../shared/model/time";
import { Retry } from "../../shared/ui/Gate";
import { useLoaded } from "../../shared/ui/hooks";
import { Failure } from "../../shared/ui/Words";
import { lanesOf } from "./arrange";
import { Controls } from "./controls";
import { Deck } from "./deck";
import { deliveriesOf } from "./deliveries";
import { Handhelds } from "./Handhelds";
import { Lanes, Legend } from "./Lanes";
import { Replay } from "./replay";
import { Script } from "./Script";
import type { Source, Span } from "./source";
import { Scrubber, Toolbar } from "./Toolbar";
import { t } from "./text";
import { Waveforms } from "./waveforms";

/** How much is in view at first around a moment that was asked for, and how much a range is widened by. */
const FIRST_VIEW_MS = 4 * 60_000;
const WIDEN_MS = 30 * 60_000;

/** Where the playhead is. The entry tells apart those that share an instant. */
export interface Place {
  at?: number;
  entry?: number;
  loop?: Span;
}

export interface TimelineProps {
  source: Source;
  /** The line's rulebook, for wherever the source does not have that of the time. */
  book: Rulebook;
  range: Span;
  /** Where to begin. It is read once. */
  start?: Place;
  /** The train whose crew comes first. */
  train?: string;
  /** Told each place at which the playhead rests. */
  onRest?(place: Place): void;
  /** With this, the range can be widened. */
  onRange?(range: Span): void;
  /** Buttons for the toolbar, such as for export. They are given the loop, or else the whole range. */
  tools?(chosen: Span): ComponentChildren;
  graph?(book: Rulebook, playhead: number, goTo: (entry: number) => void): ComponentChildren;
  /** What the page adds to an entry in the list, such as a link. One that the playhead has reached may get more. */
  addTo?(entry: Entry, reached: boolean): ComponentChildren;
}

/** A range of a line's journal, played as it happened. It reads nothing but its source. */
export function Timeline(props: TimelineProps) {
  const { source, range } = props;
  const key = `${range.from} ${range.to}`;
  const { value, failure, reload } = useLoaded(key, async () => {
    const replay = new Replay(await source.stretch(range), range);
    const books = replay.rulebooks.map(
      async (hash) => [hash, await source.rulebook(hash).catch(() => undefined)] as const,
    );
    return { replay, books: new Map(await Promise.all(books)) };
  });
  if (value) return <Loaded key={key} {...props} {...value} />;
  return (
    <div class="timeline stack empty" data-testid="timeline" data-state={failure ? "failed" : "busy"}>
      <Failure failure={failure} />
      {failure ? <Retry onClick={reload} /> : <p role="status">{t("loading")}</p>}
    </div>
  );
}

type LoadedProps = TimelineProps & { replay: Replay; books: Map<string, Rulebook | undefined> };

function openAt(deck: Deck, { at, entry, loop }: Place = {}): Controls {
  const controls = new Controls(deck);
  const chosen = entry ? deck.replay.entry(entry) : undefined;
  if (chosen) controls.go(chosen);
  else if (at !== undefined) deck.seek(at);
  controls.setLoop(loop);
  if (chosen || at !== undefined) {
    const from = deck.at.peek() - FIRST_VIEW_MS / 4;
    controls.show({ from, to: from + FIRST_VIEW_MS });
  }
  return controls;
}

function Loaded(props: LoadedProps) {
  const { source, replay, books, train, onRest, onRange } = props;
  const [controls] = useState(() => openAt(new Deck(replay, source), props.start));
  const [waveforms] = useState(() => new Waveforms(source));
  const given = useMemo(() => deliveriesOf(replay), [replay]);
  const lanes = useMemo(() => lanesOf(replay, given, train), [replay, given, train]);
  const { deck } = controls;
  const root = useRef<HTMLElement>(null);
  useEffect(() => {
    root.current?.focus({ preventScroll: true });
    deck.open();
    return () => deck.close();
  }, [deck]);
  useSignalEffect(() => {
    if (deck.status.value !== "paused") return;
    const [at, number, loop] = [deck.at.value, deck.number.value, deck.loop.value];
    const entry = number === replay.numberAt(at) ? undefined : number;
    // Browsers limit how often the address may change.
    const timer = setTimeout(() => onRest?.({ at, entry, loop }), 250);
    return () => clearTimeout(timer);
  });

  const bookAfter = (number: number) => books.get(replay.sceneAfter(number).rulebook) ?? props.book;
  const book = useComputed(() => bookAfter(deck.number.value)).value;
  const { range } = replay;
  const edge = (side: "from" | "to", by: number) => {
    const stamp = <time class="muted">{stampOf(range[side], book.timezone)}</time>;
    // A range that was cut short can only move on.
    const kept = replay.cut && side === "to" ? { from: range.to } : {};
    const widen = () => onRange?.({ ...range, ...kept, [side]: range[side] + by });
    if (!onRange) return stamp;
    return (
      <button type="button" class="quiet" data-testid={`widen-${side}`} onClick={widen}>
        {side === "to" && stamp} {t(`widen.${side}`)} {side === "from" && stamp}
      </button>
    );
  };
  return (
    <section
      ref={root}
      class="timeline"
      aria-label={t("timeline")}
      tabIndex={-1}
      data-testid="timeline"
      data-state="ready"
      onKeyDown={(event) => press(controls, event)}
    >
      <Toolbar controls={controls} zone={book.timezone}>
        {props.tools?.(deck.loop.value ?? range)}
      </Toolbar>
      <div class="scrubber">
        {edge("from", -WIDEN_MS)}
        <Scrubber deck={deck} zone={book.timezone} />
        {edge("to", WIDEN_MS)}
      </div>
      {replay.cut && <p class="forewarning">{t("cut", { time: stampOf(range.to, book.timezone) })}</p>}
      {[...books.values()].includes(undefined) && <p class="forewarning">{t("otherBook")}</p>}
      <Lanes book={book} lanes={lanes} controls={controls} waveforms={waveforms} />
      <Legend />
      <div class="panes">
        <Script controls={controls} waveforms={waveforms} bookAfter={bookAfter} addTo={props.addTo} />
        <LineAtPlayhead book={book} deck={deck} />
        <Handhelds book={book} controls={controls} given={given} train={train} />
        {props.graph && <GraphAtPlayhead book={book} controls={controls} graph={props.graph} />}
      </div>
    </section>
  );
}

/** Leaves typing, dialogs and the browser's own shortcuts alone. */
function press(controls: Controls, event: KeyboardEvent) {
  const target = event.target as Element;
  const taken = target.closest(
    `textarea, select, dialog, input:not([type=range])${event.key === " " ? ", button, summary" : ""}`,
  );
  const action =
    !taken && !event.defaultPrevented && !event.ctrlKey && !event.metaKey && !event.altKey && controls.actionOf(event);
  if (!action) return;
  event.preventDefault();
  action();
}

function LineAtPlayhead({ book, deck }: { book: Rulebook; deck: Deck }) {
  const { state, holders } = useComputed(() => deck.replay.sceneAfter(deck.number.value)).value;
  if (state) return <Diagram book={book} state={state} holders={holders} />;
  return (
    <p class="diagram empty" data-testid="state-expired">
      {t("stateExpired")}
    </p>
  );
}

function GraphAtPlayhead({
  book,
  controls,
  graph,
}: Required<Pick<TimelineProps, "book" | "graph">> & { controls: Controls }) {
  const second = useComputed(() => Math.ceil(controls.deck.at.value / 1000) * 1000).value;
  const goTo = (number: number) => {
    const entry = controls.deck.replay.entry(number);
    if (entry) controls.go(entry);
  };
  return <div class="pane graph-pane">{graph(book, second, goTo)}</div>;
}
