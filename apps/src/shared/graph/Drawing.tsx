import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { clockOf } from "../model/time";
import { language } from "../preferences";
import { leaningNames } from "./heading";
import { type Frame, HOUR, type Ink, MINUTE } from "./ink";
import { NOTE_LINE, setNotes } from "./notes";
import { GUTTER, type Paper } from "./paper";
import type { Placed } from "./scene";
import { describe, t } from "./text";

interface Props {
  paper: Paper;
  frame: Frame;
  now?: number;
  playhead?: number;
  chosen?: Placed;
  /** The Lines, unless they lie in a layer beneath. */
  children?: ComponentChildren;
}

/** One stretch of the graph: places across, time downwards, remarks at the right. */
export function Drawing({ paper, frame, now, playhead, chosen, children }: Props) {
  const { width, head } = paper;
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are all that the heading is made from
  const heading = useMemo(() => <Heading paper={paper} />, [paper.across, width, language.value]);
  return (
    <svg class="graph-drawing" viewBox={`0 0 ${width} ${head + frame.height}`} aria-hidden="true">
      {heading}
      <svg y={head} width={width} height={frame.height} aria-hidden="true">
        {children}
        {paper.notesAt < width && <Notes paper={paper} frame={frame} chosen={chosen} />}
        {chosen && chosen.mark.kind !== "note" && <circle class="chosen" cx={chosen.x} cy={frame.y(chosen.t)} r="10" />}
        {playhead !== undefined && (
          <rect class="later" x={GUTTER} y={Math.max(0, frame.y(playhead))} width={width} height={frame.height} />
        )}
        {now !== undefined && <Cursor name="now" at={now} paper={paper} frame={frame} />}
        {playhead !== undefined && <Cursor name="playhead" at={playhead} paper={paper} frame={frame} />}
      </svg>
    </svg>
  );
}

/** The ruling, and the trains, arrows and minutes on it. */
export function Lines({ paper, frame, ink }: { paper: Paper; frame: Frame; ink: Ink }) {
  return (
    <>
      <Grid paper={paper} frame={frame} />
      {[...ink.paths].map(([style, path]) => (
        <path key={style} class={style} d={path} />
      ))}
      {ink.labels.map(({ x, y, text, style, placed }, index) => (
        <text key={index} class={style} x={x} y={y} data-entry={placed?.mark.entry} data-kind={placed?.mark.kind}>
          {text}
        </text>
      ))}
    </>
  );
}

function Heading({ paper: { across, head, leaning, width, notesAt } }: { paper: Paper }) {
  const { stations } = across;
  const leant = leaning ? leaningNames(stations, head) : undefined;
  const leaders = stations.map(({ name, x }) => {
    const from = leant?.get(name) ?? x;
    return Math.abs(from - x) > 2 ? `M${from.toFixed(1)} ${head - 12}L${x.toFixed(1)} ${head}` : "";
  });
  /** A halt is named only where there is room. */
  const fits = (name: string, x: number) =>
    stations.every((other) => {
      const need = other.halt ? (name.length + other.name.length) * 2.6 : name.length * 2.6 + other.half;
      return other.name === name || Math.abs(other.x - x) >= need;
    });
  return (
    <g>
      {stations.map(({ name, x, halt, half, tracks }) => (
        <g key={name}>
          {(leant ? leant.has(name) : !halt || fits(name, x)) && (
            <text
              class={`${halt ? "halt" : "place"}${leaning ? " leaning" : ""}`}
              transform={
                leant
                  ? `translate(${leant.get(name)} ${head - 15}) rotate(-32)`
                  : `translate(${x} ${halt ? head - 6 : 22})`
              }
            >
              {name}
            </text>
          )}
          {half >= 14 &&
            tracks.length <= 3 &&
            tracks.map((track, order) => (
              <text key={track.name} class="track" x={x + (order - (tracks.length - 1) / 2) * 11} y={head - 4}>
                {track.name}
              </text>
            ))}
          {half >= 14 && tracks.length > 3 && (
            <text class="track" x={x} y={head - 4}>
              {tracks[0]?.name}–{tracks.at(-1)?.name}
            </text>
          )}
        </g>
      ))}
      <text class="place leaning" x={notesAt + 12} y={leaning ? head - 6 : 22}>
        {t("remarks")}
      </text>
      <path class="hour" d={`M0 ${head}H${width}${leaders.join("")}`} />
    </g>
  );
}

function Grid({ paper, frame }: { paper: Paper; frame: Frame }) {
  const { across, notesAt, midnight, nextMidnight, zone } = paper;
  const step = ([1, 5, 10, 30].find((minutes) => minutes * frame.perMinute >= 18) ?? 60) * MINUTE;
  const named = ([5, 10, 30, 60, 120].find((minutes) => minutes * frame.perMinute >= 22) ?? 240) * MINUTE;
  const ticks: number[] = [];
  for (let at = Math.ceil((frame.top - midnight) / step) * step; midnight + at <= frame.bottom; at += step)
    ticks.push(at);
  const rules = (whole: boolean) =>
    ticks.map((at) => ((at % HOUR === 0) === whole ? `M${GUTTER} ${frame.y(midnight + at)}H${notesAt}` : "")).join("");
  const down = (xs: number[]) => xs.map((x) => `M${x.toFixed(1)} 0V${frame.height}`).join("");
  const stops = across.stations.filter(({ halt }) => !halt);
  const within = (at: number) => Math.min(frame.height, Math.max(0, frame.y(at)));
  const otherDays = `M0 0V${within(midnight)}H${notesAt}V0zM0 ${frame.height}V${within(nextMidnight)}H${notesAt}V${frame.height}z`;
  return (
    <g>
      <path class="other-day" d={otherDays} />
      <path class="rule" d={rules(false) + down(across.stations.filter(({ halt }) => halt).map(({ x }) => x))} />
      <path class="hour" d={rules(true) + down([GUTTER, notesAt])} />
      <path
        class="hour"
        d={down(
          stops.flatMap(({ x, tracks, half }) => (tracks.length && half > 8 ? tracks.map((track) => track.x) : [x])),
        )}
      />
      <path class="border" d={down(stops.flatMap(({ x, half }) => [x - half, x + half]))} />
      {ticks
        .filter((at) => at % named === 0)
        .map((at) => (
          <text
            key={at}
            class={at % HOUR === 0 ? "clock whole" : "clock"}
            x={GUTTER - 5}
            y={Math.min(frame.height - 2, Math.max(10, frame.y(midnight + at) + 4))}
          >
            {clockOf(midnight + at, zone).slice(0, 5)}
          </text>
        ))}
    </g>
  );
}

export const notesIn = ({ scene, width, notesAt, zone }: Paper, frame: Frame) =>
  setNotes(scene.notes, frame, width - notesAt - 14, ({ mark }) => describe(mark, zone));

function Notes({ paper, frame, chosen }: Pick<Props, "paper" | "frame" | "chosen">) {
  const { set, hidden } = notesIn(paper, frame);
  const x = paper.notesAt + 12;
  return (
    <g>
      {set.map(({ placed, placed: { mark }, y, lines }) => (
        <g key={mark.entry} class={`note${mark.void ? " void" : ""}${placed === chosen ? " chosen-note" : ""}`}>
          <path class="hour" d={`M${paper.notesAt} ${frame.y(placed.t)}L${x - 2} ${y + 7}`} />
          {lines.map((line, row) => (
            <text key={row} x={x} y={y + 11 + row * NOTE_LINE} data-testid="graph-note">
              {line}
            </text>
          ))}
        </g>
      ))}
      {hidden > 0 && (
        <text class="place leaning" x={x} y={frame.height - 4}>
          {t("more", { count: hidden })}
        </text>
      )}
    </g>
  );
}

function Cursor({ name, at, paper, frame }: { name: string; at: number; paper: Paper; frame: Frame }) {
  if (at < frame.top || at > frame.bottom) return null;
  return (
    <g class="cursor" transform={`translate(0 ${frame.y(at)})`} data-testid={`graph-${name}`}>
      <path d={`M0 0H${paper.notesAt}`} />
      <rect y="-8" width={GUTTER} height="16" rx="3" />
      <text x={GUTTER / 2} y="4">
        {clockOf(at, paper.zone).slice(0, 5)}
      </text>
    </g>
  );
}
