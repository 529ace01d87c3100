import { useMemo } from "preact/hooks";
import { Lines } from "./Drawing";
import { Frame, inkOf, MINUTE } from "./ink";
import type { Paper } from "./paper";

/** How far the view can be panned, in pixels, before its lines are drawn anew. */
const SLACK = 160;

/** Draws a strip a little longer than the view, as a layer that the browser slides without painting it again. */
export function useStrip(paper: Paper, view: Frame, until: number) {
  const { perMinute, height } = view;
  const top = paper.midnight + ((Math.floor(-view.y(paper.midnight) / SLACK) * SLACK) / perMinute) * MINUTE;
  const untilPixel = Math.round((until / MINUTE) * perMinute);
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are all that the strip is made from
  const { frame, ink, lines } = useMemo(() => {
    const frame = new Frame(top, perMinute, height + SLACK);
    const ink = inkOf({ ...paper, until }, frame);
    return { frame, ink, lines: <Lines paper={paper} frame={frame} ink={ink} /> };
  }, [paper.scene, paper.planned, paper.width, top, perMinute, height, untilPixel]);
  const shift = Math.round(view.y(top));
  const layer = (
    <div class="graph-strip" style={{ top: `${paper.head}px` }}>
      <svg
        class="graph-drawing"
        width={paper.width}
        height={frame.height}
        style={{ transform: `translateY(${shift}px)` }}
        aria-hidden="true"
      >
        {lines}
      </svg>
    </div>
  );
  return { frame, ink, shift, layer };
}
