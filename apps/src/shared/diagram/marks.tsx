import type { Hold } from "../model/ledger";
import { positionName } from "../names";
import { Icon } from "../ui/Icon";
import { CHIP, lookOf, type Placed } from "./layout";
import { holdName, t } from "./text";

/** How a post can be reached. "held" is all that is known of the past. */
export type Reach = "app" | "phone" | "unreachable" | "vacant" | "held";

export const reachIcons = {
  app: "link",
  phone: "mobile",
  unreachable: "noLink",
  vacant: "stand",
  held: "person",
} as const;

export interface PostSign {
  post: string;
  reach: Reach;
  /** The post and its holder, in words. */
  name: string;
}

export function ReachMark({ sign: { post, reach, name }, x, y }: { sign: PostSign; x: number; y: number }) {
  return (
    <g data-testid="post-mark" data-post={post} data-reach={reach}>
      <title>{`${name}: ${t(`reach.${reach}`)}`}</title>
      <rect class="mark-ground" x={x} y={y} width="15" height="15" rx="3" />
      <svg class="mark" x={x} y={y} width="15" height="15" aria-hidden="true">
        <Icon name={reachIcons[reach]} />
      </svg>
    </g>
  );
}

/** Each status has a pattern of its own as well as a colour. */
export function HoldBar({ look, from, to, y }: { look: string; from: number; to: number; y: number }) {
  const d = `M${from} ${y}H${to}`;
  return (
    <g class="hold" data-look={look}>
      <path class="ground" d={d} />
      <path class="pattern" d={d} />
    </g>
  );
}

export interface Claim {
  look: string;
  /** Who claims. The status follows where there is room, and the pattern tells it anyway. */
  label: string;
  /** Set where the label needs no status. */
  whole?: string;
  mark?: string;
}

export function claimOn(hold: Hold, rightwards: boolean): Claim {
  const look = lookOf(hold);
  if (!hold.train) return { look, label: holdName(look), whole: holdName(look) };
  return { look, label: rightwards ? `${hold.train} →` : `← ${hold.train}` };
}

interface ClaimsProps {
  claims: Claim[];
  x: number;
  y: number;
  most: number;
  terse: boolean;
}

/** Lines of text from y down. What does not fit is counted on the last line, and named in the tooltip. */
export function Claims({ claims, x, y, most, terse }: ClaimsProps) {
  const inFull = ({ label, look, whole }: Claim) => whole ?? `${label} ${holdName(look)}`;
  return (
    <>
      {claims.slice(0, most).map((claim, at) => {
        const rest = at === most - 1 ? claims.slice(most) : [];
        return (
          <text key={inFull(claim)} class="claim" data-look={claim.look} data-testid={claim.mark} x={x} y={y + at * 14}>
            <title>{[claim, ...rest].map(inFull).join("\n")}</title>
            {terse || claim.whole ? claim.label : inFull(claim)}
            {rest.length > 0 && ` +${rest.length}`}
          </text>
        );
      })}
    </>
  );
}

interface ChipProps {
  placed: Placed;
  y: number;
  driver?: PostSign;
  /** The trains at the same spot that have no room. */
  others: string[];
}

/** A train: filled while it moves. Its driver is marked only where the app does not reach them. */
export function TrainChip({ placed: { train, x, heading }, y, driver, others }: ChipProps) {
  const [w, h] = [CHIP.width / 2, CHIP.height / 2];
  const trouble = [train.halted && t("halted"), train.overdue && t("overdue")].filter(Boolean);
  const label = train.number + (trouble.length > 0 ? "!" : "") + (others.length > 0 ? `+${others.length}` : "");
  return (
    <g
      class={["chip", train.position?.moving && "moving", trouble.length > 0 && "troubled"].filter(Boolean).join(" ")}
      transform={`translate(${x} ${y})`}
      data-testid="train-chip"
      data-train={train.number}
    >
      <title>{[`${train.number}: ${positionName(train)}`, ...trouble, ...others].join(", ")}</title>
      <path transform={`scale(${heading} 1)`} d={`M${-w} ${-h}H${w - 10}L${w} 0L${w - 10} ${h}H${-w}z`} />
      {train.position?.atSignal && <path class="signal" d={`M${heading * (w + 2)} ${-h}v${2 * h + 10}`} />}
      <text
        x={-3 * heading}
        y={5}
        textLength={label.length > 5 ? CHIP.width - 14 : undefined}
        lengthAdjust="spacingAndGlyphs"
      >
        {label}
      </text>
      {driver && driver.reach !== "app" && driver.reach !== "held" && others.length === 0 && (
        <ReachMark sign={driver} x={-heading * (w + 10) - 7.5} y={-8} />
      )}
    </g>
  );
}
