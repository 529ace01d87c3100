import type { Authority } from "../../handheld/authority";
import { t as handheld } from "../../handheld/text";
import { isAttempt } from "../../shared/model/phone";
import { postTrain } from "../../shared/model/posts";
import type { Rulebook } from "../../shared/model/rulebook";
import { clockOf } from "../../shared/model/time";
import { formName, postName } from "../../shared/names";
import { AttemptResult } from "../../shared/phone/Deliveries";
import { Icon } from "../../shared/ui/Icon";
import { PersonName } from "../../shared/ui/Words";
import type { Controls } from "./controls";
import { type Given, type Handheld, handheldsAfter } from "./deliveries";
import { t } from "./text";

const MOST_UNCONFIRMED = 3;

interface Props {
  book: Rulebook;
  controls: Controls;
  given: Map<string, Given[]>;
  train: string | undefined;
}

/** What each post had been given and had confirmed at the playhead, and the banner that a crew then had. */
export function Handhelds({ book, controls, given, train }: Props) {
  const { replay, number } = controls.deck;
  const rank = ({ holder: { post } }: Handheld) => (!postTrain(post) ? 2 : postTrain(post) === train ? 0 : 1);
  const all = handheldsAfter(replay, given, book, number.value).sort(
    (a, b) => rank(a) - rank(b) || a.holder.post.localeCompare(b.holder.post),
  );
  const message = ({ entry }: Given) => (
    <button type="button" class="as-link" onClick={() => controls.go(entry)}>
      {clockOf(entry.time, book.timezone)} {formName(book, entry.body.form)} {entry.body.train}
    </button>
  );
  return (
    <section class="pane handhelds" aria-label={t("handhelds")}>
      <h2>{t("handhelds")}</h2>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
      <div tabIndex={0}>
        {all.length === 0 && <p class="empty">{t("nobody")}</p>}
        {all.map(({ holder, banner, ifReached, confirmed, unconfirmed }) => (
          <article key={holder.post} data-testid="handheld" data-post={holder.post}>
            <p class="heading">
              <strong>{postName(holder.post)}</strong>
              <span class="muted">
                <PersonName person={holder.person} />
              </span>
            </p>
            {banner && <ImpliedBanner authority={banner} />}
            {confirmed?.shown && (
              <p data-testid="confirmed">
                <span class="tag good">
                  <Icon name="check" />
                  {t(isAttempt(confirmed.shown) ? "confirmed" : "answered", {
                    time: clockOf(confirmed.shown.time, book.timezone),
                  })}
                </span>{" "}
                {message(confirmed)}
              </p>
            )}
            {unconfirmed.length > MOST_UNCONFIRMED && (
              <p class="muted">{t("moreUnconfirmed", { count: unconfirmed.length - MOST_UNCONFIRMED })}</p>
            )}
            {unconfirmed.slice(-MOST_UNCONFIRMED).map((one) => (
              <p key={one.entry.number} data-testid="unconfirmed" data-form={one.entry.body.form}>
                <span class="tag wary">
                  <Icon name="clock" />
                  {t("unconfirmed")}
                </span>{" "}
                {message(one)}{" "}
                {one.phoned && one.phoned.number <= number.value && <AttemptResult attempt={one.phoned.body} />}
              </p>
            ))}
            {ifReached && (
              <p class="muted" data-testid="if-reached" data-state={ifReached.is}>
                {t("ifReached")} <strong>{headlineOf(ifReached)}</strong>
              </p>
            )}
          </article>
        ))}
      </div>
    </section>
  );
}

function headlineOf(authority: Authority): string {
  if (authority.is === "stop") return `${handheld("stop")} · ${handheld(`stop.${authority.why}`)}`;
  if (authority.is === "asked") return `${handheld("asked")} · ${handheld("asked.why", authority)}`;
  if (authority.is !== "go") return handheld(authority.is);
  const { to, toSignal, chainage } = authority;
  const limit = chainage ? handheld("toChainage", { chainage }) : handheld(toSignal ? "toSignal" : "toStation", { to });
  return `${handheld("go")} ${limit}`;
}

function ImpliedBanner({ authority }: { authority: Authority }) {
  const { is } = authority;
  return (
    <p class="implied-banner" data-testid="implied-banner" data-state={is}>
      <Icon
        name={is === "go" || is === "stop" ? is : is === "read-back" ? "repeat" : is === "signals" ? "signal" : "stand"}
      />{" "}
      {headlineOf(authority)}
    </p>
  );
}
