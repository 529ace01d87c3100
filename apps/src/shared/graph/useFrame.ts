import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Frame, HOUR, MINUTE } from "./ink";
import type { Paper } from "./paper";

/** Pixels to a minute: at first on a quiet day, at first on the busiest, and at most. */
const [QUIET, BUSY, CLOSEST] = [4, 12, 40];
/** How far down the view the instant that it follows lies. */
const FOLLOWED_AT = 0.72;
/** How far beyond each midnight the gateway's graph reaches. */
const BEYOND = 6 * HOUR;

export function useSize(box: RefObject<HTMLElement | null>) {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const measure = () => setSize({ width: box.current?.clientWidth ?? 0, height: box.current?.clientHeight ?? 0 });
    const observer = new ResizeObserver(measure);
    if (box.current) observer.observe(box.current);
    measure();
    return () => observer.disconnect();
  }, [box]);
  return size;
}

/** A day with more marks in its busiest hour begins closer, so that its minutes can be read. */
function usualScale({ scene }: Paper): number {
  const counts = new Map<number, number>();
  for (const { t } of scene.placed) counts.set(Math.floor(t / HOUR), (counts.get(Math.floor(t / HOUR)) ?? 0) + 1);
  return Math.min(BUSY, Math.max(QUIET, Math.max(...counts.values()) / 25));
}

/** The part of the day in view. It follows an instant, or without one begins at the first mark, until it is panned. */
export function useFrame(paper: Paper, height: number, followed: number | undefined) {
  const [usual] = useState(() => usualScale(paper));
  const [view, setView] = useState<{ top?: number; perMinute: number }>({ perMinute: usual });
  const [earliest, latest] = [paper.midnight - BEYOND, paper.nextMidnight + BEYOND];
  const widest = (height * MINUTE) / (paper.nextMidnight - paper.midnight);
  const scaled = (perMinute: number) => Math.min(CLOSEST, Math.max(widest, perMinute));
  const frameOf = ({ top, perMinute: wanted }: typeof view) => {
    const perMinute = scaled(wanted);
    const span = (height / perMinute) * MINUTE;
    const first = () => paper.scene.placed.find(({ t }) => t >= paper.midnight)?.t ?? paper.midnight + 6 * HOUR;
    const start = top ?? (followed === undefined ? first() - span / 20 : followed - span * FOLLOWED_AT);
    return new Frame(Math.max(earliest, Math.min(latest - span, start)), perMinute, height);
  };
  const move = (top: (frame: Frame) => number) => setView((old) => ({ ...old, top: top(frameOf(old)) }));
  return {
    frame: frameOf(view),
    following: view.top === undefined,
    follow: () => setView((old) => ({ perMinute: old.perMinute <= widest ? usual : old.perMinute })),
    wholeDay: () => setView({ top: paper.midnight, perMinute: widest }),
    pan: (pixels: number) => move((frame) => frame.t(pixels)),
    /** Brings an instant into view, if it is not. */
    reveal: (t: number) =>
      move(({ top, bottom }) => (t > top + (bottom - top) / 20 && t < bottom ? top : t - (bottom - top) / 2)),
    /** Zooms about a height, or without one about the middle or what is followed. */
    zoom: (factor: number, y?: number) =>
      setView((old) => {
        const [frame, about] = [frameOf(old), y ?? height / 2];
        const perMinute = scaled(frame.perMinute * factor);
        const follows = old.top === undefined && y === undefined && followed !== undefined;
        return { perMinute, top: follows ? undefined : frame.t(about) - (about / perMinute) * MINUTE };
      }),
  };
}

interface Gestures {
  pan(pixels: number): void;
  zoom(factor: number, y: number): void;
  point(x: number, y: number, pressed: boolean): void;
}

/** A press that has moved less than this is a click. */
const SLOP = 5;

/** Drag or the wheel pans, a pinch or the wheel with Ctrl zooms. Coordinates are from the box's corner. */
export function useGestures(box: RefObject<HTMLElement | null>, gestures: Gestures) {
  const latest = useRef(gestures);
  latest.current = gestures;
  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const stop = new AbortController();
    const on = <Name extends keyof HTMLElementEventMap>(
      name: Name,
      handle: (event: HTMLElementEventMap[Name]) => void,
    ) => element.addEventListener(name, handle, { signal: stop.signal, passive: false });
    const within = ({ clientX, clientY }: MouseEvent) => {
      const { left, top } = element.getBoundingClientRect();
      return { x: clientX - left, y: clientY - top };
    };
    const fingers = new Map<number, { x: number; y: number }>();
    let dragged = false;

    on("wheel", (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20);
      if (!event.ctrlKey && !event.metaKey) return latest.current.pan(pixels);
      latest.current.zoom(Math.exp(-Math.max(-40, Math.min(40, pixels)) / 120), within(event).y);
    });
    on("pointerdown", (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      dragged = fingers.set(event.pointerId, within(event)).size > 1;
    });
    on("pointermove", (event) => {
      const [before, now] = [fingers.get(event.pointerId), within(event)];
      if (!before) return latest.current.point(now.x, now.y, false);
      dragged ||= Math.abs(now.y - before.y) > SLOP;
      if (!dragged) return;
      fingers.set(event.pointerId, now);
      const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
      if (!other) return latest.current.pan(before.y - now.y);
      const apart = ({ x, y }: typeof now) => Math.max(SLOP, Math.hypot(x - other.x, y - other.y));
      latest.current.zoom(apart(now) / apart(before), other.y);
    });
    on("pointerup", (event) => {
      const { x, y } = within(event);
      if (fingers.delete(event.pointerId) && !dragged) latest.current.point(x, y, true);
    });
    on("pointercancel", (event) => fingers.delete(event.pointerId));
    on("pointerleave", () => latest.current.point(-1, -1, false));
    return () => stop.abort();
  }, [box]);
}
