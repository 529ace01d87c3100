import type { ComponentChildren } from "preact";
import { useEffect, useId, useMemo, useRef, useState } from "preact/hooks";
import type { Rulebook } from "../model/rulebook";
import { local } from "../preferences";
import { Drawing, notesIn } from "./Drawing";
import { hit } from "./ink";
import { Legend } from "./Legend";
import type { Graph, Mark, Timetable } from "./model";
import { NOTE_LINE } from "./notes";
import { usePaper } from "./paper";
import type { Placed } from "./scene";
import { describe, t } from "./text";
import { useFrame, useGestures, useSize } from "./useFrame";
import { useStrip } from "./useStrip";

interface Props {
  graph: Graph;
  book: Rulebook;
  timetable?: Timetable;
  /** Instants in ms. The view follows the playhead, or else now, until it is panned. */
  now?: number;
  playhead?: number;
  onPick?(entry: number): void;
  /** Stands in the bar in place of the words for the chosen mark. */
  children?: ComponentChildren;
}

const ZOOM = 1.5;
const same = (a: Mark, b: Mark | undefined) => a.entry === b?.entry && a.kind === b.kind && a.train === b.train;

/** Draws a given graph, with no network. It fills its parent, and is never less than 240 px high. */
export function GraphView({ graph, book, timetable, now: clock, playhead, onPick, children }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const help = useId();
  const { width, height } = useSize(box);
  const paper = usePaper(graph, book, timetable, Math.max(width, 280));
  const now = clock !== undefined && clock >= paper.midnight && clock < paper.nextMidnight ? clock : undefined;
  const view = useFrame(paper, Math.max(height - paper.head, 60), playhead ?? now);
  const { frame } = view;
  const strip = useStrip(paper, frame, Math.min(clock ?? Infinity, paper.nextMidnight));

  const { scene } = paper;
  const marks = useMemo(
    () => [...scene.placed, ...scene.notes].filter(({ mark }) => mark.entry).sort((a, b) => a.t - b.t),
    [scene],
  );
  const [chosenMark, choose] = useState<Mark>();
  const chosen = chosenMark && marks.find(({ mark }) => same(mark, chosenMark));
  const [legend, setLegend] = useState(false);

  // biome-ignore lint/correctness/useExhaustiveDependencies: only a move of the playhead overrules a pan
  useEffect(() => {
    if (playhead !== undefined && (playhead < frame.top || playhead > frame.bottom)) view.follow();
  }, [playhead]);

  const markAt = (x: number, y: number): Placed | undefined => {
    if (x < paper.notesAt) return y < 0 ? undefined : hit(scene, strip.ink.labels, strip.frame, x, y - strip.shift);
    return notesIn(paper, frame).set.find((note) => y >= note.y && y <= note.y + note.lines.length * NOTE_LINE)?.placed;
  };
  useGestures(box, {
    pan: view.pan,
    zoom: (factor, y) => view.zoom(factor, y - paper.head),
    point(x, y, pressed) {
      const mark = markAt(x, y - paper.head)?.mark;
      choose(mark);
      if (pressed && mark) onPick?.(mark.entry);
    },
  });

  const step = (by: number) => {
    const last = marks.filter(({ t }) => t <= frame.bottom).at(-1) ?? marks[0];
    const start = by > 0 ? (marks.find(({ t }) => t >= frame.top) ?? last) : last;
    const next = chosen ? (marks[marks.indexOf(chosen) + by] ?? chosen) : start;
    choose(next?.mark);
    if (next && (next.t < frame.t(12) || next.t > frame.t(frame.height - 12))) view.reveal(next.t);
  };
  const keys: Record<string, () => void> = {
    ArrowUp: () => view.pan(-40),
    ArrowDown: () => view.pan(40),
    PageUp: () => view.pan(-frame.height * 0.9),
    PageDown: () => view.pan(frame.height * 0.9),
    ArrowLeft: () => step(-1),
    ArrowRight: () => step(1),
    "+": () => view.zoom(ZOOM),
    "=": () => view.zoom(ZOOM),
    "-": () => view.zoom(1 / ZOOM),
    Home: view.follow,
    Enter: () => chosen && onPick?.(chosen.mark.entry),
  };
  const press = (event: KeyboardEvent) => {
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };

  return (
    <div class="graph" data-testid="graph" data-number={graph.number} data-following={view.following}>
      <div
        ref={box}
        class={chosen && onPick ? "graph-paper pointing" : "graph-paper"}
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the graph is worked by keys
        tabIndex={0}
        aria-label={t("graph")}
        aria-describedby={help}
        data-testid="graph-paper"
        onKeyDown={press}
      >
        {width > 0 && strip.layer}
        {width > 0 && (
          <Drawing {...{ paper, frame, playhead, chosen }} now={playhead === undefined ? now : undefined} />
        )}
      </div>
      <p id={help} hidden>
        {t("keys")}
      </p>
      {legend && (
        <div class="graph-help">
          <Legend />
          <p>{t("keys")}</p>
        </div>
      )}
      <div class="graph-bar">
        <p role="status" data-testid="graph-chosen">
          {children || (chosen ? describe(chosen.mark, book.timezone) : local(graph.warning))}
        </p>
        <button type="button" class="quiet" aria-expanded={legend} onClick={() => setLegend(!legend)}>
          {t("legend")}
        </button>
        <button type="button" class="quiet" aria-label={t("zoomOut")} onClick={() => view.zoom(1 / ZOOM)}>
          −
        </button>
        <button type="button" class="quiet" aria-label={t("zoomIn")} onClick={() => view.zoom(ZOOM)}>
          +
        </button>
        <button type="button" class="quiet" data-testid="graph-day" onClick={view.wholeDay}>
          {t("wholeDay")}
        </button>
        {(playhead ?? now) !== undefined && (
          <button
            type="button"
            class={view.following ? "quiet" : "primary"}
            data-testid="graph-follow"
            onClick={view.follow}
          >
            {t("now")}
          </button>
        )}
      </div>
    </div>
  );
}
