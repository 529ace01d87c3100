import type { Hold, State } from "../model/ledger";
import { postName } from "../names";
import { type Layout, liesIn, lookOf, ROW, type Section, type Spur, type Station, sideOf } from "./layout";
import { type Claim, Claims, claimOn, HoldBar, type PostSign, ReachMark } from "./marks";
import { holdName, t } from "./text";

/** From the axis to each line of a double track. */
const SPREAD = 7;

/** What every part is drawn from. The line's axis is at y 0. */
export interface Scene {
  layout: Layout;
  state: State;
  claims: Hold[];
  /** The distance between two tracks, and from the axis to the outermost track of the widest station. */
  gap: number;
  half: number;
  /** Whether the stations are too close for whole sentences. */
  terse: boolean;
  /** How many trains can be drawn above one another. */
  rows: number;
  signsAt(place: string): PostSign[];
}

const failure = (): Claim => ({ look: "failed", label: t("failed"), whole: t("failed"), mark: "failed-block" });

export function SectionShape({ section, failed, scene }: { section: Section; failed: boolean; scene: Scene }) {
  const { layout, claims, terse } = scene;
  const [from, to] = [section.from.x + layout.reach, section.to.x - layout.reach];
  const holds = claims.filter(({ leg }) => liesIn(leg, section));
  const named = (to - from) / (section.halts.length + 1) > 68 && section.halts.length > 0;
  const yOf = (hold: Hold) => {
    const side = sideOf(layout, hold.leg);
    const beside = holds.filter(({ leg }) => sideOf(layout, leg) === side).slice(0, 3);
    const at = Math.max(0, beside.indexOf(hold));
    return side ? side * (SPREAD + at * 10) : at * 10 - (beside.length - 1) * 5;
  };
  const labels = holds.map((hold) => claimOn(hold, hold.leg?.from === section.from.place.name));
  const below = layout.double ? SPREAD : 0;
  return (
    <g
      data-testid="section"
      data-from={section.from.place.name}
      data-to={section.to.place.name}
      data-state={holds[0] ? lookOf(holds[0]) : "free"}
    >
      {failed && <rect class="failed-block" x={from} y={-14} width={to - from} height={28} rx={4} />}
      {(layout.double ? [-SPREAD, SPREAD] : [0]).map((y) => (
        <path key={y} class="rail main" d={`M${from} ${y}H${to}`} />
      ))}
      {section.halts.map(({ name, x }, at) => (
        <g key={name}>
          <title>{name}</title>
          <path class="rail" d={`M${x} ${below}v9`} />
          {named && (
            <text class="halt" x={x} y={below + 20 + (at % 2) * 11}>
              {name}
            </text>
          )}
        </g>
      ))}
      {holds.map((hold) => (
        <HoldBar
          key={`${hold.train} ${hold.leg?.from}`}
          look={lookOf(hold)}
          from={from + 3}
          to={to - 3}
          y={yOf(hold)}
        />
      ))}
      <Claims
        claims={failed ? [...labels, failure()] : labels}
        x={(from + to) / 2}
        y={named ? below + 45 : 29}
        most={named ? 2 : 3}
        terse={terse}
      />
    </g>
  );
}

/** What holds a place: trains and vehicles on its tracks, then its keys and its closing. */
function claimsAt(name: string, { state, claims }: Scene): { onTracks: (Claim & { track?: string })[]; all: Claim[] } {
  const on = (track: string | undefined, who: string, look: string) => ({
    track,
    look,
    label: track ? `${track}: ${who}` : who,
  });
  const onTracks = [
    ...claims.filter(({ place }) => place === name).map((hold) => on(hold.track, hold.train, lookOf(hold))),
    ...Object.values(state.blocked)
      .filter(({ place }) => place === name)
      .map(({ track }) => on(track, t("vehicles"), "occupied")),
  ];
  const notes: Claim[] = [];
  const keys = state.keys[name];
  if (keys) {
    const whole = `${t("keysOut")}: ${postName(keys.holder)}, ${holdName(keys.status)}`;
    notes.push({
      look: "pending",
      label: keys.status === "in-force" ? t("keysOut") : `${t("keysOut")}, ${holdName(keys.status)}`,
      whole,
      mark: "keys-out",
    });
  }
  if (state.closed?.[name]) notes.push({ look: "closed", label: t("closed"), whole: t("closed"), mark: "post-closed" });
  return { onTracks, all: [...notes, ...onTracks] };
}

export function StationShape({ station: { place, x, tracks }, scene }: { station: Station; scene: Scene }) {
  const { layout, gap, half, terse } = scene;
  const { reach } = layout;
  const yOf = (track = "") => (tracks.includes(track) ? (tracks.indexOf(track) - (tracks.length - 1) / 2) * gap : 0);
  const inner = reach - Math.min(18, reach / 3);
  const numbered = gap > 12 && !terse;
  const { onTracks, all } = claimsAt(place.name, scene);
  const throats = layout.double ? [-SPREAD, SPREAD] : [0];
  const lines = terse ? place.name.split(/(?<=^.{6,}?[ -])(?=[^ -]+$)/) : [place.name];
  const signs = scene.signsAt(place.name);
  // A name with signs after it ends where they begin, so that a guess at its width is enough.
  const end = Math.max(...lines.map(({ length }) => length)) * (terse ? 3.3 : 4.2) - signs.length * 9;
  const top = -half - 32 - (scene.rows - 1) * ROW;
  return (
    <g transform={`translate(${x} 0)`} data-testid="station" data-place={place.name}>
      {lines.map((line, at) => (
        <text
          key={line}
          class={signs.length > 0 ? "station from-right" : "station"}
          x={signs.length > 0 ? end : 0}
          y={top - (lines.length - 1 - at) * 12}
        >
          {line}
        </text>
      ))}
      {signs.map((sign, at) => (
        <ReachMark key={sign.post} sign={sign} x={end + 4 + at * 18} y={top - 13} />
      ))}
      {tracks.map((track) => (
        <g key={track}>
          <path
            class={tracks.length > 1 ? "rail" : "rail yard"}
            d={throats
              .map((y) => `M${-reach} ${y}L${-inner} ${tracks.length > 1 ? yOf(track) : y}H${inner}L${reach} ${y}`)
              .join("")}
          />
          {numbered && (
            <text class="track" x={-inner + 3} y={yOf(track) + 3.5}>
              {track}
            </text>
          )}
        </g>
      ))}
      {onTracks.map(({ track, label, look }) => (
        <HoldBar key={label} look={look} from={numbered ? 20 - inner : -inner} to={inner} y={yOf(track)} />
      ))}
      <Claims claims={all} x={0} y={half + 18} most={3} terse={terse} />
    </g>
  );
}

export function SpurShape({ spur: { stops }, y, scene }: { spur: Spur; y: number; scene: Scene }) {
  const onMain = (name: string) => scene.layout.stations.some(({ place }) => place.name === name);
  const failed = Object.values(scene.state.failed);
  return (
    <g data-testid="branch">
      {stops.map((to, at) => {
        const { name } = to.place;
        const from = stops[at - 1];
        const junction = onMain(name) && <path class="rail spur" d={`M${to.x} ${y}V0`} />;
        if (!from) return <g key={name}>{junction}</g>;
        const way = Math.sign(to.x - from.x);
        const holds = scene.claims.filter(({ leg }) => liesIn(leg, { from, to }));
        const labels = [
          ...holds.map((hold) => claimOn(hold, (hold.leg?.from === from.place.name) === way > 0)),
          ...(failed.some((leg) => liesIn(leg, { from, to })) ? [failure()] : []),
          ...(junction ? [] : claimsAt(name, scene).all),
        ];
        return (
          <g key={name} data-testid="section" data-from={from.place.name} data-to={name}>
            {junction}
            <path class="rail main" d={`M${from.x} ${y}H${to.x}v-5v10`} />
            {holds[0] && <HoldBar look={lookOf(holds[0])} from={from.x + 4 * way} to={to.x - 4 * way} y={y} />}
            <Claims claims={labels} x={(from.x + to.x) / 2} y={y - 14} most={1} terse />
            {!junction && (
              <>
                <text class={way > 0 ? "halt from-left" : "halt from-right"} x={from.x + way * 5} y={y + 20}>
                  {name}
                </text>
                {scene.signsAt(name).map((sign) => (
                  <ReachMark key={sign.post} sign={sign} x={to.x - 7.5} y={y - 25} />
                ))}
              </>
            )}
          </g>
        );
      })}
    </g>
  );
}
