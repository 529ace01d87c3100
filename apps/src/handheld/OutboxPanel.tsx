import { signal } from "@preact/signals";
import { useLayoutEffect, useState } from "preact/hooks";
import { ApiError } from "../shared/link/http";
import type { Seat, Session } from "../shared/link/session";
import { clockOf } from "../shared/model/time";
import { postName, stepDetail } from "../shared/names";
import { local } from "../shared/preferences";
import { useArmed } from "../shared/ui/hooks";
import { Icon } from "../shared/ui/Icon";
import { Failure } from "../shared/ui/Words";
import { useHandheld } from "./duty";
import { amendReport, removeReport, reports, saved } from "./outbox";
import { type Report, smsOf } from "./reports";
import { t } from "./text";

/** The post whose outbox is on the screen. */
const shownFor = signal<Seat>();

/** The reports that the gateway has not answered, and the other ways to get them there. */
export function OutboxPanel() {
  const { duty } = useHandheld();
  useLayoutEffect(() => {
    shownFor.value = duty;
    return () => {
      shownFor.value = undefined;
    };
  }, [duty]);
  const waiting = duty.delayed.value;
  if (waiting.length === 0) return null;
  const urgent = waiting.some(({ urgent }) => urgent);
  return (
    <section class="outbox" aria-labelledby="outbox" data-testid="outbox" data-state={urgent ? "urgent" : "waiting"}>
      <h2 id="outbox" aria-live="assertive">
        <Icon name={urgent ? "warning" : "clock"} /> {t(urgent ? "nobodyHasIt" : "outbox")}
      </h2>
      <ol>
        {waiting.map((report) => (
          <Waiting key={report.id} report={report} last={report === waiting.at(-1)} />
        ))}
      </ol>
      {waiting.some(({ texted }) => texted) && <p>{t("texted")}</p>}
      {!saved.value && <p class="failure">{t("notSaved")}</p>}
      <PhoneLinks />
    </section>
  );
}

function Waiting({ report, last }: { report: Report; last: boolean }) {
  const { duty, book } = useHandheld();
  const { id, draft, failure, tried, texted } = report;
  const held = duty.isHeld(report);
  const detail = stepDetail(book, { ...draft, form: draft.form ?? "" }) || draft.fields?.text;
  return (
    <li data-testid="waiting-report" data-form={draft.form} data-state={held ? "held" : "waiting"}>
      <p>
        <strong>{local(report.title)}</strong> {detail}
        <small class="figures">{t("madeAt", { time: clockOf(report.made, book.timezone) })}</small>
      </p>
      {held &&
        (failure ? (
          <Failure failure={new ApiError(failure.code, failure.message)} />
        ) : (
          <p class="why">{t("overtaken")}</p>
        ))}
      {held && (
        <button type="button" data-testid="uphold" onClick={() => duty.uphold(report)}>
          {t("stillTrue")}
        </button>
      )}
      {(held || (last && !tried && !texted)) && <Discard onSure={() => removeReport(id)} />}
    </li>
  );
}

/** Asks twice, and takes no double tap: it appears where the button that made the report has just been. */
function Discard({ onSure }: { onSure(): void }) {
  const [asked, setAsked] = useState(false);
  const armed = useArmed(`${asked}`);
  return (
    <button
      type="button"
      class={asked ? "danger" : "quiet drastic"}
      data-testid="discard"
      disabled={!armed}
      onClick={asked ? onSure : () => setAsked(true)}
      onBlur={() => armed && setAsked(false)}
    >
      {t(asked ? "reallyDiscard" : "discard")}
    </button>
  );
}

/** The ways that need no data: the outbox as a text, and the dispatcher's numbers. */
export function PhoneLinks() {
  const { duty } = useHandheld();
  const { on, smsNumber, code } = duty.phones.state.value ?? {};
  const direct = duty.outlook.value?.dispatcherNumber;
  const ready = duty.delayed.value.filter((report) => !duty.isHeld(report));
  const sms = on && code && ready.length > 0 ? smsOf(ready, code) : undefined;
  const known = Boolean(duty.phones.reach(duty.post)?.number);
  if (!on && !direct) return null;
  return (
    <div class="phone-links">
      {sms && !known && <p class="why">{t("unknownNumber")}</p>}
      {sms && known && (
        <a
          class="button primary"
          data-testid="sms-link"
          href={`sms:${smsNumber}?body=${encodeURIComponent(sms.text)}`}
          onClick={() => {
            for (const { id } of sms.carries) amendReport(id, { texted: true });
          }}
        >
          <Icon name="mobile" /> {t("bySMS")}
        </a>
      )}
      {on && (
        <a class="button two-lines" data-testid="tel-link" href={`tel:${smsNumber}`}>
          {t("callDispatcher")} <small class="figures">{smsNumber}</small>
        </a>
      )}
      {direct && (
        <a class="button two-lines" data-testid="direct-link" href={`tel:${direct}`}>
          {t(on ? "directLine" : "callDispatcher")}
          <small class="figures">
            {direct} · {t("notRecorded")}
          </small>
        </a>
      )}
    </div>
  );
}

/** This person's reports from a post that they no longer hold. Nothing sends those, so they must not be forgotten. */
export function Unsent({ session }: { session: Session }) {
  const person = session.account.value?.person.id;
  const held = shownFor.value;
  const left = reports.value.filter(
    (one) => one.person === person && !(one.line === held?.line && one.post === held.post),
  );
  const [first] = left;
  if (!first) return null;
  const same = left.filter(({ line, post }) => line === first.line && post === first.post);
  const discard = () => {
    for (const { id } of same) removeReport(id);
  };
  return (
    <aside class="unsent" aria-label={t("outbox")} data-testid="unsent">
      <p role="alert">
        <Icon name="warning" />{" "}
        {t("unsent", { post: postName(first.post), titles: same.map(({ title }) => local(title)).join(", ") })}
      </p>
      <Discard onSure={discard} />
    </aside>
  );
}
