import { useMemo } from "preact/hooks";
import type { Rulebook } from "../model/rulebook";
import { language } from "../preferences";
import { Across } from "./across";
import type { Graph, Mark, Remark, Timetable } from "./model";
import { plannedOf, sceneOf } from "./scene";
import { t } from "./text";

/** The widths of the hours at the left, and of the room for minutes beyond the first and last place. */
export const GUTTER = 42;
const MARGIN = 44;

function noteFrom({ entry, time, by, text, correction, row }: Remark, marks: Mark[]): Mark {
  const about = row === undefined ? undefined : marks.find((mark) => String(mark.entry) === row);
  const said = `${correction ? `${t("correction")}: ` : ""}${text} (${by})`;
  return { entry, kind: "note", at: about?.at ?? time, text: { en: said } };
}

/** All of a day's graph that depends on the width of the paper, but not on the part in view. */
export function usePaper(graph: Graph, book: Rulebook, timetable: Timetable | undefined, width: number) {
  const notesAt = width - Math.round(Math.min(300, width < 560 ? 0 : width * 0.2));
  const across = useMemo(() => new Across(book, GUTTER + MARGIN, notesAt - MARGIN), [book, notesAt]);
  const planned = useMemo(() => plannedOf(timetable, across), [timetable, across]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the notes are worded in the reader's language
  const scene = useMemo(() => {
    const marks = [...graph.marks, ...graph.remarks.map((remark) => noteFrom(remark, graph.marks))];
    return sceneOf(marks, across, timetable, book.working !== "interlocked");
  }, [graph.marks, graph.remarks, across, timetable, book, language.value]);
  const stops = across.stations.filter(({ halt }) => !halt);
  const crowded = stops.some(({ name, x }, i) => {
    const before = stops[i - 1];
    return before && (name.length + before.name.length) * 3.6 + 4 > x - before.x;
  });
  return {
    ...{ across, planned, scene, width, notesAt, zone: book.timezone },
    /** The names of places lean where they would not fit side by side. */
    leaning: crowded,
    head: crowded ? Math.min(116, 26 + Math.ceil(3.6 * Math.max(...stops.map(({ name }) => name.length)))) : 46,
    midnight: Date.parse(graph.from),
    nextMidnight: Date.parse(graph.to),
  };
}

export type Paper = ReturnType<typeof usePaper>;
