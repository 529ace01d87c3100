import { useState } from "preact/hooks";
import { Drawing, Lines } from "../shared/graph/Drawing";
import { Frame, HOUR, inkOf, MINUTE } from "../shared/graph/ink";
import { Legend } from "../shared/graph/Legend";
import type { Graph, Timetable } from "../shared/graph/model";
import { usePaper } from "../shared/graph/paper";
import { FedGraph, useGraphFeed } from "../shared/graph/TrainGraph";
import { describe } from "../shared/graph/text";
import { clockOf } from "../shared/model/time";
import { local } from "../shared/preferences";
import { EntryDialog } from "./EntryDialog";
import { RemarkDialog } from "./RemarkDialog";
import { type PageProps, useOverdue, usePrinting, useRound, writes } from "./reading";
import { stretchesOf } from "./stretches";
import { Remarks } from "./Table";
import { PrintHeading, Toolbar } from "./Toolbar";
import { t } from "./text";

export function GraphPage(props: PageProps) {
  const { session, rulebook, view } = props;
  const [round, again] = useRound(session);
  const feed = useGraphFeed(session, rulebook, view.date, round);
  const graph = feed.graph.value;
  const overdue = useOverdue(session, feed.readAt.value);
  const [printed, print] = usePrinting();
  const [entry, setEntry] = useState<number>();
  const [remark, setRemark] = useState<{ row?: string }>();
  const inDay = (at: string) =>
    !!graph && Date.parse(at) >= Date.parse(graph.from) && Date.parse(at) < Date.parse(graph.to);
  const isRow = graph?.marks.some((mark) => mark.entry === entry && inDay(mark.at));
  return (
    <>
      <Toolbar {...props} date={graph?.date} onPrint={print} onRefresh={again} onRemark={() => setRemark({})} />
      <div class="leaf on-screen">
        <FedGraph feed={feed} overdue={overdue} book={rulebook} onPick={setEntry} />
      </div>
      {printed && graph && <Printed {...props} graph={graph} timetable={feed.timetable.value} printed={printed} />}
      {entry !== undefined && !remark && (
        <EntryDialog {...props} number={entry} onClose={() => setEntry(undefined)}>
          {writes(session) && isRow && (
            <button type="button" onClick={() => setRemark({ row: String(entry) })}>
              {t("addRemark")}
            </button>
          )}
        </EntryDialog>
      )}
      {remark && graph && (
        <RemarkDialog
          {...props}
          date={graph.date}
          row={remark.row ? { id: remark.row, cells: {} } : undefined}
          onWritten={again}
          onClose={() => {
            setRemark(undefined);
            setEntry(undefined);
          }}
        />
      )}
    </>
  );
}

/** The drawing's size in its own pixels, in the proportions of what A4 in landscape has left for it. */
const [WIDTH, HEIGHT] = [1180, 680];
/** Room beyond a page's hours, so that no minute is cut in half. */
const BLEED = 14;

function Printed({
  graph,
  timetable,
  printed,
  ...props
}: PageProps & { graph: Graph; timetable?: Timetable; printed: number }) {
  const zone = props.rulebook.timezone;
  const paper = usePaper(graph, props.rulebook, timetable, WIDTH);
  const { scene, midnight, nextMidnight } = paper;
  const until = Math.min(nextMidnight, graph.now ? Date.parse(graph.now) : printed);
  const times = [...scene.placed, ...scene.notes].map((placed) => placed.t);
  const notes = scene.notes.filter(
    ({ t, mark }) => t >= midnight && t < nextMidnight && !graph.remarks.some(({ entry }) => entry === mark.entry),
  );
  const heading = (title: string) => <PrintHeading {...props} {...graph} title={title} printed={printed} />;
  const clock = (at: number) => (at === nextMidnight ? "24:00" : clockOf(at, zone).slice(0, 5));
  return (
    <div class="on-paper">
      {stretchesOf(times, midnight, nextMidnight).map(({ from, hours }) => {
        const perMinute = (HEIGHT - paper.head) / (hours * 60);
        const to = Math.min(nextMidnight, from + hours * HOUR);
        const frame = new Frame(
          from - (BLEED / perMinute) * MINUTE,
          perMinute,
          ((to - from) / MINUTE) * perMinute + 2 * BLEED,
        );
        return (
          <section key={from} class="graph-page" data-testid="graph-page">
            {heading(`${t("graph")} ${clock(from)}–${clock(to)}`)}
            <Drawing paper={paper} frame={frame}>
              <Lines paper={paper} frame={frame} ink={inkOf({ ...paper, until }, frame)} />
            </Drawing>
            <Legend />
            {graph.warning && <strong>{local(graph.warning)}</strong>}
          </section>
        );
      })}
      {notes.length + graph.remarks.length > 0 && (
        <table>
          <thead>
            <tr class="above">
              <td>{heading(`${t("graph")}: ${t("remarks")}`)}</td>
            </tr>
          </thead>
          <tbody>
            {notes.map(({ mark }) => (
              <tr key={mark.entry}>
                <td>
                  {mark.void ? <del>{describe(mark, zone)}</del> : describe(mark, zone)} <small>#{mark.entry}</small>
                </td>
              </tr>
            ))}
            {graph.remarks.map((remark) => (
              <tr key={remark.entry}>
                <td>
                  {remark.row && `#${remark.row}:`}
                  <Remarks remarks={[remark]} book={{ columns: [] }} zone={zone} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}
