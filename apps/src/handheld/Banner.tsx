import { postTrain } from "../shared/model/posts";
import { spanOf } from "../shared/model/time";
import { positionName } from "../shared/names";
import { Icon, type IconName } from "../shared/ui/Icon";
import { type Authority, authorityOf, chargeOf } from "./authority";
import { useHandheld } from "./duty";
import { t } from "./text";

const icons: Record<Authority["is"], IconName> = {
  "not-signed-on": "person",
  stand: "stand",
  asked: "stand",
  waiting: "stand",
  signals: "signal",
  "read-back": "repeat",
  go: "go",
  stop: "stop",
  "no-possession": "stand",
  "works-asked": "stand",
  possession: "check",
  keys: "check",
  "on-watch": "person",
  "post-closed": "cross",
};

function detailOf(authority: Authority): string | undefined {
  switch (authority.is) {
    case "go":
      if (authority.chainage) return t("toChainage", { chainage: authority.chainage });
      return t(authority.toSignal ? "toSignal" : "toStation", { to: authority.to });
    case "asked":
      return t("asked.why", { to: authority.to });
    case "possession":
      return `${authority.from} – ${authority.to}`;
    case "keys":
      return t("keys.why", { place: authority.place });
    case "stop":
      return t(`stop.${authority.why}`);
    default:
      return t.maybe(`${authority.is}.why`);
  }
}

/** What the post may do, as far as the page knows. */
export function useAuthority(): Authority {
  const { duty, book } = useHandheld();
  const { state, unrecorded } = duty.feed;
  if (duty.emergencies.standing.value?.stop) return { is: "stop", why: "all" };
  if (!postTrain(duty.post)) return chargeOf(book, state.value, duty.post);
  const ahead = [...unrecorded.value, ...(duty.live.value ? [] : duty.recalledUrgent)];
  return authorityOf(book, state.value, ahead, duty.post);
}

/** The one thing that a crew must know. Without a link it only recalls the last permit, but STOP stays STOP. */
export function Banner() {
  const { duty } = useHandheld();
  const { state } = duty.feed;
  const number = postTrain(duty.post);
  const authority = useAuthority();
  const failed = Object.values(state.value.failed).map(({ from, to }) => `${from} – ${to}`);
  const live = duty.live.value;
  const age = live ? "" : spanOf(duty.now.value - duty.heardAt);

  if (!live && authority.is !== "stop") {
    return (
      <section class="banner" data-testid="banner" data-state="no-link">
        <Icon name="noLink" />
        <div>
          <h1 aria-live="assertive">{t("noLink")}</h1>
          <p class="figures">{t("lastKnown", { age })}</p>
          <p data-testid="last-known" data-state={authority.is}>
            {authority.is === "go" ? t("hadPermit") : t(authority.is)}{" "}
            {["go", "possession"].includes(authority.is) && detailOf(authority)}
          </p>
        </div>
      </section>
    );
  }
  const train = state.value.trains[number];
  const go = authority.is === "go" ? authority : undefined;
  return (
    <section
      class="banner"
      data-testid="banner"
      data-state={authority.is}
      data-to={go?.to}
      data-limit={go && (go.chainage ?? (go.toSignal ? "signal" : "station"))}
    >
      <Icon name={icons[authority.is]} />
      <div>
        <h1 aria-live="assertive" aria-atomic="true">
          {go ? <small>{t("go")} </small> : t(authority.is)}
          {go && detailOf(go)}
        </h1>
        {!go && <p>{detailOf(authority)}</p>}
        {train && (go || authority.is === "stand") && <p>{t("now", { position: positionName(train) })}</p>}
        {authority.is === "signals" && failed.length > 0 && <p>{t("signals.failed", { blocks: failed.join(", ") })}</p>}
        {!live && <p>{t("noLinkFor", { age })}</p>}
      </div>
    </section>
  );
}
