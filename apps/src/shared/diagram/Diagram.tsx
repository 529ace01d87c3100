import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Holder } from "../model/api";
import type { State } from "../model/ledger";
import { postId, postTrain } from "../model/posts";
import { fieldName, holderName, postName, valueName } from "../names";
import { Icon } from "../ui/Icon";
import { CHIP, claimsOf, type DrawnBook, failedSections, layoutOf, type Placed, placeTrains, ROW } from "./layout";
import { HoldBar, type PostSign, type Reach, reachIcons, TrainChip } from "./marks";
import { type Scene, SectionShape, SpurShape, StationShape } from "./shapes";
import { holdName, t } from "./text";

const LOOKS = ["pending", "in-force", "occupied", "contested", "works"];
const REACHES = ["app", "phone", "unreachable", "vacant"] as const;
const LANE = 46;

interface Props {
  book: DrawnBook;
  state: State;
  /** With these, each post is marked as staffed or not. */
  holders?: Holder[];
  /** How a holder can be reached, which only a live page knows. */
  reachOf?(holder: Holder): Reach;
  /** The place that a line too long for its room is first scrolled to. */
  home?: string;
}

/** The line as a ledger has it. It needs no link, and its height is fixed for a given width, so nothing below it moves. */
export function Diagram({ book, state, holders, reachOf, home }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([seen]) => setRoom(seen?.contentRect.width ?? 0));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  const layout = layoutOf(book, room);
  const homeX = [...layout.stations, ...layout.spurs.flatMap(({ stops }) => stops)].find(
    ({ place }) => place.name === home,
  )?.x;
  useLayoutEffect(() => {
    if (homeX) frame.current?.scrollTo(homeX - room / 2, 0);
  }, [homeX, room]);

  const signOf = (post: string): PostSign => {
    const holder = holders?.find((holder) => holder.post === post);
    if (!holder) return { post, reach: "vacant", name: postName(post) };
    return { post, reach: reachOf?.(holder) ?? "held", name: holderName(holder) };
  };
  const signsAt = (place: string) =>
    holders ? book.posts.filter((post) => postId(post) === place && !postTrain(post)).map(signOf) : [];
  const terse = layout.pitch < 200;
  const gap = room > 1400 && !terse ? 15 : 10;
  const half = (Math.max(3, ...layout.stations.map(({ tracks }) => tracks.length)) - 1) * (gap / 2);
  const scene: Scene = { layout, state, claims: claimsOf(state), gap, half, terse, rows: terse ? 3 : 2, signsAt };
  const axis = half + scene.rows * ROW + (terse ? 39 : 32);
  const laneY = (lane: number) => half + 62 + lane * LANE;
  const lanes = Math.max(0, ...layout.spurs.map(({ lane }) => lane + 1));
  const failed = failedSections(layout, state);
  const trains = placeTrains(layout, Object.values(state.trains));
  const drawn = new Set(trains.map(({ train }) => train));
  const unplaced = Object.values(state.trains).filter((train) => !drawn.has(train));
  const yOf = ({ lane, row }: Placed) => (lane === undefined ? -half - 17 - row * ROW : laneY(lane));
  const rows = ({ lane }: Placed) => (lane === undefined ? scene.rows : 1);
  const hiddenBy = (last: Placed) =>
    last.row === rows(last) - 1
      ? trains.filter(
          ({ lane, row, x }) => lane === last.lane && row > last.row && Math.abs(x - last.x) < CHIP.width + 4,
        )
      : [];
  return (
    <section class="diagram" aria-label={t("diagram")}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
      <div ref={frame} tabIndex={0}>
        <svg
          class={terse ? "narrow" : undefined}
          width={layout.width}
          height={axis + (lanes ? laneY(lanes - 1) + 25 : half + 50)}
          data-testid="diagram"
        >
          <title>{t("diagram")}</title>
          <g transform={`translate(0 ${axis})`}>
            {layout.spurs.map((spur) => (
              <SpurShape key={spur.stops.at(-1)?.place.name} spur={spur} y={laneY(spur.lane)} scene={scene} />
            ))}
            {layout.sections.map((section) => (
              <SectionShape
                key={section.to.place.name}
                section={section}
                failed={failed.includes(section)}
                scene={scene}
              />
            ))}
            {layout.stations.map((station) => (
              <StationShape key={station.place.name} station={station} scene={scene} />
            ))}
            {trains
              .filter((placed) => placed.row < rows(placed))
              .map((placed) => (
                <TrainChip
                  key={placed.train.number}
                  placed={placed}
                  y={yOf(placed)}
                  driver={reachOf && signOf(`driver:${placed.train.number}`)}
                  others={hiddenBy(placed).map(({ train }) => train.number)}
                />
              ))}
          </g>
        </svg>
      </div>
      <footer>
        <p class="remarks">
          {state.conditions.visibility === "poor" && (
            <strong class="tag wary" data-testid="visibility">
              <Icon name="fog" /> {fieldName(book, "state")}: {valueName(book, "state", "poor")}
            </strong>
          )}
          {unplaced.length > 0 && <span data-testid="unplaced">{t("unplaced", { trains: few(unplaced) })}</span>}
        </p>
        <Legend live={Boolean(reachOf)} />
      </footer>
    </section>
  );
}

function few(trains: { number: string }[]): string {
  const named = trains.slice(0, 5).map(({ number }) => number);
  return named.join(", ") + (trains.length > named.length ? ` +${trains.length - named.length}` : "");
}

function Legend({ live }: { live: boolean }) {
  return (
    <p class="legend">
      {LOOKS.map((look) => (
        <span key={look}>
          <svg width="35" height="12" aria-hidden="true">
            <HoldBar look={look} from={0} to={35} y={6} />
          </svg>
          {holdName(look)}
        </span>
      ))}
      {live &&
        REACHES.map((reach) => (
          <span key={reach}>
            <span data-reach={reach}>
              <Icon name={reachIcons[reach]} />
            </span>
            {t(`reach.${reach}`)}
          </span>
        ))}
    </p>
  );
}
