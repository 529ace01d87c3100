import { stretchesOf } from "../books/stretches";
import type { Span } from "../investigator/timeline/source";
import { Drawing, Lines } from "../shared/graph/Drawing";
import { Frame, HOUR, inkOf, MINUTE } from "../shared/graph/ink";
import { Legend } from "../shared/graph/Legend";
import type { Graph } from "../shared/graph/model";
import { usePaper } from "../shared/graph/paper";
import type { Rulebook } from "../shared/model/rulebook";
import { local } from "../shared/preferences";
import { t } from "./text";

/** The drawing's size in its own pixels, in the proportions of what an upright A4 has left for it. */
const [WIDTH, HEIGHT] = [900, 1080];
/** Room beyond a sheet's ends, so that no minute is cut in half. */
const BLEED = 16;
const ROUND = 10 * MINUTE;

/** A day's train graph, as far as it lies in the range, on as many sheets as it needs. */
export function GraphSheets({ graph, book, range }: { graph: Graph; book: Rulebook; range: Span }) {
  const paper = usePaper(graph, book, undefined, WIDTH);
  const from = Math.max(paper.midnight, Math.floor(range.from / ROUND) * ROUND);
  const to = Math.min(paper.nextMidnight, Math.ceil(range.to / ROUND) * ROUND);
  const times = [...paper.scene.placed, ...paper.scene.notes].map((placed) => placed.t);
  return (
    <>
      {stretchesOf(times, from, to).map((stretch) => {
        const minutes = (Math.min(to, stretch.from + stretch.hours * HOUR) - stretch.from) / MINUTE;
        const perMinute = (HEIGHT - paper.head) / Math.max(minutes, 30);
        const frame = new Frame(
          stretch.from - (BLEED / perMinute) * MINUTE,
          perMinute,
          minutes * perMinute + 2 * BLEED,
        );
        return (
          <section key={stretch.from} class="report-graph" data-testid="report-graph">
            <h2>
              {t("graph")} {graph.date} <small class="muted">{t("onlySigned")}</small>
            </h2>
            <Drawing paper={paper} frame={frame}>
              <Lines paper={paper} frame={frame} ink={inkOf({ ...paper, until: Math.min(to, range.to) }, frame)} />
            </Drawing>
            <Legend />
            {graph.warning && <strong>{local(graph.warning)}</strong>}
          </section>
        );
      })}
    </>
  );
}
