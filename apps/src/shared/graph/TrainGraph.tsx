import { useEffect, useMemo, useState } from "preact/hooks";
import type { Session } from "../link/session";
import type { Rulebook } from "../model/rulebook";
import { dayOf } from "../model/time";
import { t as shared } from "../text";
import { Icon } from "../ui/Icon";
import { Failure } from "../ui/Words";
import { GraphFeed } from "./feed";
import { GraphView } from "./GraphView";
import { t } from "./text";

interface Props {
  session: Session;
  book: Rulebook;
  /** As 2026-03-02. By default it is the playhead's day, or else today. */
  date?: string;
  /** Whenever this changes, such as with the number of the line's last entry, what is new is fetched. */
  version?: number;
  /** An instant in ms: it is marked and kept in view, and what is later is faded. */
  playhead?: number;
  onPick?(entry: number): void;
}

const TICK_MS = 5000;

/** A day's train graph from the gateway. It fills its parent. */
export function TrainGraph({ session, book, date, version, playhead, onPick }: Props) {
  const day = date ?? (playhead === undefined ? undefined : dayOf(playhead, book.timezone));
  return <FedGraph feed={useGraphFeed(session, book, day, version)} {...{ book, playhead, onPick }} />;
}

/** Draws a component again as time passes. One that reads signals is not drawn again merely because its parent is. */
function useTick() {
  const [, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick(Date.now()), TICK_MS);
    return () => clearInterval(timer);
  }, []);
}

export function useGraphFeed(session: Session, book: Rulebook, date: string | undefined, version: unknown) {
  const feed = useMemo(() => new GraphFeed(session, book.id, date), [session, book.id, date]);
  useTick();
  const graph = feed.graph.value;
  const dayIsOver = !date && !!graph && Date.now() + feed.skew >= Date.parse(graph.to);
  // biome-ignore lint/correctness/useExhaustiveDependencies: each of these means that there is news
  useEffect(() => void feed.refresh(), [feed, version, dayIsOver]);
  useEffect(() => () => feed.stop(), [feed]);
  return feed;
}

type FedProps = { feed: GraphFeed; overdue?: boolean } & Pick<Props, "book" | "playhead" | "onPick">;

export function FedGraph({ feed, overdue, ...props }: FedProps) {
  useTick();
  const [graph, failure] = [feed.graph.value, feed.failure.value];
  if (!graph) return <div class="graph empty">{failure ? <Failure failure={failure} /> : shared("loading")}</div>;
  return (
    <GraphView key={graph.date} graph={graph} timetable={feed.timetable.value} now={Date.now() + feed.skew} {...props}>
      {(overdue || !!failure) && (
        <strong class="graph-stale" data-testid="graph-stale">
          <Icon name="noLink" /> {t("stale")}
        </strong>
      )}
    </GraphView>
  );
}
