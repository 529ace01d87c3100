import { useSignalEffect } from "@preact/signals";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Rulebook } from "../../shared/model/rulebook";
import { postName } from "../../shared/names";
import { Icon } from "../../shared/ui/Icon";
import { t as page } from "../text";
import { type Lane, LINE, type Look } from "./arrange";
import type { Controls } from "./controls";
import { LaneTrack, shapes } from "./LaneTrack";
import type { Span } from "./source";
import { t } from "./text";
import { ticksOf } from "./ticks";
import type { Waveforms } from "./waveforms";

/** A narrower transmission gets no waveform, and a shorter drag is a click. */
const LEAST_PX = 5;
const TICK_PX = 150;

interface Props {
  book: Rulebook;
  lanes: Lane[];
  controls: Controls;
  waveforms: Waveforms;
}

/** The lanes on one axis of time. A click seeks, a drag makes a loop, and the wheel pans or, with Ctrl, zooms. */
export function Lanes({ book, lanes, controls, waveforms }: Props) {
  const { deck } = controls;
  const ruler = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([seen]) => setWidth(seen?.contentRect.width ?? 0));
    if (ruler.current) observer.observe(ruler.current);
    return () => observer.disconnect();
  }, []);
  useSignalEffect(() => controls.follow(deck.at.value));
  const view = controls.view.value;
  const msPerPx = (view.to - view.from) / Math.max(width, 1);
  useEffect(() => {
    const visible = deck.replay.clips.filter(({ from, to }) => to > view.from && from < view.to);
    const wide = visible.filter(({ from, to }) => to - from >= LEAST_PX * msPerPx);
    waveforms.want(
      "lanes",
      wide.map(({ entry }) => entry.number),
    );
  }, [deck, waveforms, view, msPerPx]);

  const instantOf = ({ clientX }: MouseEvent) =>
    view.from + (clientX - (ruler.current?.getBoundingClientRect().left ?? 0)) * msPerPx;
  const { selection, handlers } = useSelection(controls, instantOf, LEAST_PX * msPerPx);
  const onWheel = (event: WheelEvent) => {
    const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
    if (event.ctrlKey) controls.zoom(2 ** (-event.deltaY / 200), instantOf(event));
    else if (event.shiftKey || Math.abs(sideways) > Math.abs(event.deltaY)) controls.pan(sideways * msPerPx);
    else return;
    event.preventDefault();
  };
  const percent = (at: number) => `${((at - view.from) / (view.to - view.from)) * 100}%`;
  const loop = selection ?? deck.loop.value;
  return (
    <section class="lanes" aria-label={t("lanes")} data-testid="lanes" onWheel={onWheel}>
      <div>
        <div class="lane ruler">
          <div />
          <div ref={ruler} class="track" {...handlers}>
            {ticksOf(view, width / TICK_PX, book.timezone).map(({ at, label }) => (
              <span key={at} class="figures" style={{ left: percent(at) }}>
                {label}
              </span>
            ))}
          </div>
        </div>
        {lanes.map((lane) => (
          <div
            key={lane.post}
            class="lane"
            data-testid="lane"
            data-post={lane.post}
            data-audible={deck.isAudible(lane.post)}
          >
            <LaneHead lane={lane} controls={controls} />
            <div class="track" {...handlers}>
              <LaneTrack book={book} lane={lane} view={view} width={width} waveforms={waveforms.known.value} />
            </div>
          </div>
        ))}
        {lanes.length === 0 && <p class="empty">{t("nothing")}</p>}
        <div class="over-lanes">
          {loop && (
            <div class="loop" style={{ left: percent(loop.from), width: percent(view.from + loop.to - loop.from) }} />
          )}
          <Playhead controls={controls} percent={percent} />
        </div>
      </div>
    </section>
  );
}

function useSelection(controls: Controls, instantOf: (event: MouseEvent) => number, leastMs: number) {
  const pressed = useRef<{ at: number; number: number } | undefined>(undefined);
  const [selection, setSelection] = useState<Span>();
  const spanTo = (event: PointerEvent) => {
    const ends = [pressed.current?.at ?? instantOf(event), instantOf(event)];
    const span = { from: Math.min(...ends), to: Math.max(...ends) };
    return span.to - span.from >= leastMs ? span : undefined;
  };
  const release = () => {
    pressed.current = undefined;
    setSelection(undefined);
  };
  const handlers = {
    onPointerDown(event: PointerEvent & { currentTarget: Element }) {
      if (event.button !== 0) return;
      const mark = (event.target as Element).closest("[data-look]");
      pressed.current = { at: instantOf(event), number: Number(mark?.getAttribute("data-number")) };
      event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove: (event: PointerEvent) => setSelection(spanTo(event)),
    onPointerCancel: release,
    onPointerUp(event: PointerEvent) {
      if (!pressed.current) return;
      const [span, entry] = [spanTo(event), controls.deck.replay.entry(pressed.current.number)];
      if (span) controls.setLoop(span);
      if (entry && !span) controls.go(entry);
      else controls.deck.seek(span?.from ?? pressed.current.at);
      release();
    },
  };
  return { selection, handlers };
}

function Playhead({ controls, percent }: { controls: Controls; percent(at: number): string }) {
  return <div class="playhead" style={{ left: percent(controls.deck.at.value) }} />;
}

function LaneHead({ lane: { post, clips }, controls }: { lane: Lane; controls: Controls }) {
  const { deck } = controls;
  const name = post === LINE ? t("line") : postName(post);
  const holder = deck.replay.sceneAfter(deck.number.value).holders.find((holder) => holder.post === post);
  const toggle = (list: "solo" | "muted") => {
    const on = deck[list].value.includes(post);
    return (
      <button
        type="button"
        aria-pressed={on}
        aria-label={`${t(list)}: ${name}`}
        title={t(list)}
        data-testid={list}
        onClick={() => controls.toggleLane(list, post)}
      >
        <Icon name={list === "solo" ? "speaker" : "micOff"} />
      </button>
    );
  };
  return (
    <div class="lane-head">
      <p>
        <strong title={name}>{name}</strong>
        <small class="muted">
          {clips.some(({ entry }) => entry.body.person?.simulated) && (
            <span class="tag simulated" data-testid="synthetic">
              {page("synthetic")}
            </span>
          )}{" "}
          {holder?.person.name}
        </small>
      </p>
      {clips.length > 0 && toggle("solo")}
      {clips.length > 0 && toggle("muted")}
    </div>
  );
}

export function Legend() {
  return (
    <ul class="lane-legend">
      {(Object.keys(shapes) as Look[]).map((look) => (
        <li key={look}>
          <svg class="lane-mark" data-look={look} viewBox="-8 -8 16 16" aria-hidden="true">
            <path d={shapes[look]} />
          </svg>
          {t(`look.${look}`)}
        </li>
      ))}
      <li>
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <rect class="bar-call" y={2} width={16} height={12} />
        </svg>
        {t("look.call")}
      </li>
    </ul>
  );
}
