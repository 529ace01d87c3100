import { spanOf } from "../model/time";
import { postName } from "../names";
import { t } from "../text";
import { useDuty } from "./context";
import { Icon } from "./Icon";
import { Simulated } from "./Words";

export function LinkStatus() {
  const live = useDuty().duty.live.value;
  return (
    <span class={live ? "status" : "status bad"} role="status" data-testid="link" data-state={live ? "live" : "stale"}>
      <Icon name={live ? "link" : "noLink"} />
      {t(live ? "live" : "noLink")}
    </span>
  );
}

export function RecorderStatus() {
  const { duty } = useDuty();
  const known = duty.recording.value ? "on" : "off";
  const state = duty.live.value ? known : "unknown";
  return (
    <span class={state === "off" ? "status bad" : "status"} role="status" data-testid="recorder" data-state={state}>
      <Icon name={state === "on" ? "record" : "warning"} />
      {t(`recorder.${state}`)}
    </span>
  );
}

/** Says that the line is on hold, and why. A screen without a link does not know. */
export function HoldNotice({ more }: { more?: string }) {
  const { duty } = useDuty();
  const reason = duty.hold.value;
  if (!reason || !duty.live.value) return null;
  return (
    <p class="on-hold" role="alert" data-testid="on-hold" data-reason={reason}>
      <strong>
        <Icon name="stand" /> {t("onHold")}
      </strong>
      {t.maybe(`hold.${reason}`)} {t("holdGoesOn")} {more}
    </p>
  );
}

/** The time since an instant, by the gateway's clock. */
export function Age({ since }: { since: string | number }) {
  return <span class="figures">{spanOf(useDuty().duty.now.value - new Date(since).getTime())}</span>;
}

/** A post, marked if a simulated colleague holds it now. */
export function PostName({ post }: { post: string }) {
  const holder = useDuty().duty.feed.holders.value.find((holder) => holder.post === post);
  return (
    <span>
      {postName(post)} <Simulated person={holder?.person} />
    </span>
  );
}
