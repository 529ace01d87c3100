import { isMessage } from "../../shared/model/api";
import { isAttempt, isPhoneIn } from "../../shared/model/phone";
import type { Rulebook } from "../../shared/model/rulebook";
import { spanOf, stampOf } from "../../shared/model/time";
import { formName } from "../../shared/names";
import { statusName } from "../../shared/phone/Deliveries";
import { t as phone } from "../../shared/phone/text";
import { local } from "../../shared/preferences";
import { t as shared } from "../../shared/text";
import { t as page } from "../text";
import { titleOf } from "../titles";
import type { Lane, Look, Mark } from "./arrange";
import type { Clip } from "./replay";
import type { Span, Waveform } from "./source";
import { outlineOf } from "./waveforms";

const HEIGHT = 46;
const VOICE = { top: 3, height: 24 };
const MARKS_Y = 37;
const LETTER_WIDTH = 6.2;

/** No look differs from another by colour alone. */
export const shapes: Record<Look, string> = {
  message: "M0-5.5L5.5 0 0 5.5-5.5 0z",
  wrong: "M-4.5-4.5l9 9M4.5-4.5l-9 9",
  alarm: "M0-6L6.5 5h-13z",
  shown: "M-4 0l3 3.5 5.5-7",
  phone: "M-3.5-5.5h7v11h-7z",
  failed: "M-3.5-5.5h7v11h-7zM-6 5L6-5",
  post: "M0-4a4 4 0 1 0 0 8 4 4 0 0 0 0-8z",
  expired: "M-4.5-4.5h9v9h-9z",
};

interface Props {
  book: Rulebook;
  lane: Lane;
  view: Span;
  width: number;
  waveforms: Map<number, Waveform>;
}

/** What is in view of one lane. Each shape carries the number of its entry. */
export function LaneTrack({ book, lane, view, width, waveforms }: Props) {
  const x = (at: number) => ((at - view.from) / (view.to - view.from)) * width;
  const inView = ({ from, to }: Span) => to >= view.from && from <= view.to;
  const marks = thinned(
    lane.marks.filter(({ at }) => inView({ from: at, to: at })),
    x,
  );
  return (
    <svg width={width} height={HEIGHT} aria-hidden="true">
      {lane.bars.filter(inView).map(({ look, entry, from, to }) => {
        const [y, height] = look === "wait" ? [HEIGHT - 2, 2] : [1, VOICE.height + 4];
        const left = Math.max(x(from), 0);
        return (
          <rect
            key={`${look} ${entry.number}`}
            class={`bar-${look}`}
            x={left}
            y={y}
            width={Math.min(x(to), width) - left}
            height={height}
          >
            <title>{titleOf(book, [entry])}</title>
          </rect>
        );
      })}
      {lane.clips.filter(inView).map((clip) => (
        <ClipShape
          key={clip.entry.number}
          clip={clip}
          x={x}
          zone={book.timezone}
          waveform={waveforms.get(clip.entry.number)}
        />
      ))}
      {marks.map((mark, index) => {
        const room = x(marks[index + 1]?.at ?? view.to) - x(mark.at) - 17;
        const label = labelOf(book, mark);
        const words = isMessage(mark.entry) ? local(mark.entry.body.words ?? mark.entry.body.alarms?.[0]?.text) : "";
        return (
          <g
            key={mark.entry.number}
            class="lane-mark"
            transform={`translate(${x(mark.at)} ${MARKS_Y})`}
            data-testid="mark"
            data-look={mark.look}
            data-number={mark.entry.number}
          >
            <title>{[stampOf(mark.at, book.timezone), label, words].filter(Boolean).join("\n")}</title>
            <rect class="mark-target" x={-7} y={-9} width={14} height={18} />
            <path d={shapes[mark.look]} />
            {mark.look !== "shown" && (
              <text x={9} y={4}>
                {shortened(label, room / LETTER_WIDTH)}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}

/** In order of time, without the marks that another of the same look would cover. */
function thinned(marks: Mark[], x: (at: number) => number): Mark[] {
  const spots = new Map(marks.map((mark) => [`${mark.look} ${Math.round(x(mark.at) / 3)}`, mark]));
  return [...spots.values()].sort((a, b) => a.entry.number - b.entry.number);
}

function shortened(label: string, letters: number): string {
  if (label.length <= letters) return label;
  return letters < 6 ? "" : `${label.slice(0, letters - 1)}…`;
}

function labelOf(book: Rulebook, { entry, look }: Mark): string {
  if (isAttempt(entry)) return `${phone(`channel.${entry.body.channel}`)}: ${statusName(entry.body)}`;
  if (isPhoneIn(entry)) return entry.body.text;
  if (!isMessage(entry) || entry.kind === "alarm") return titleOf(book, [entry]);
  const name = [formName(book, entry.body.form), entry.body.train].filter(Boolean).join(" ");
  return look === "wrong" ? `${shared.maybe(`outcome.${entry.body.outcome}`)}: ${name}` : name;
}

interface ClipProps {
  clip: Clip;
  x(at: number): number;
  zone: string;
  waveform: Waveform | undefined;
}

function ClipShape({ clip: { entry, seal, from, to }, x, zone, waveform }: ClipProps) {
  const width = Math.max(x(to) - x(from), 2);
  const lacking = !seal || seal.cut || seal.dropped || seal.lost;
  const note = waveform?.fault && page.maybe(`audio.${waveform.fault}`);
  const start = x(from + (waveform?.startMs ?? 0));
  const length = waveform ? x(from + waveform.peaks.length * waveform.stepMs) - x(from) : 0;
  const told = [stampOf(from, zone), spanOf(to - from), entry.body.person?.simulated && page("synthetic"), note];
  return (
    <g
      class="clip"
      data-testid="clip"
      data-number={entry.number}
      data-state={waveform?.fault ?? (lacking ? "lacking" : "whole")}
    >
      <title>{told.filter(Boolean).join(" · ")}</title>
      <rect x={x(from)} y={VOICE.top} width={width} height={VOICE.height} rx={2} />
      {waveform && length > 0 && (
        <path
          data-testid="waveform"
          transform={`translate(${start} ${VOICE.top + VOICE.height / 2}) scale(${length} ${VOICE.height / 2 - 1})`}
          d={outlineOf(waveform.peaks, length / 2)}
        />
      )}
      {note && (
        <text x={x(from) + 4} y={VOICE.top + 16}>
          {shortened(note, (width - 6) / LETTER_WIDTH)}
        </text>
      )}
    </g>
  );
}
