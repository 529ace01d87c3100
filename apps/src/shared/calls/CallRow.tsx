import type { ComponentChildren } from "preact";
import { type Call, kindOf, othersIn, type Party, sameParty, standingIn } from "../model/calls";
import { UNIDENTIFIED } from "../model/phone";
import { callName, phoneName, postName } from "../names";
import { useRadio } from "../radio/context";
import { t as shared } from "../text";
import { useDuty } from "../ui/context";
import { useAction, useArmed } from "../ui/hooks";
import { Icon } from "../ui/Icon";
import { Age } from "../ui/Status";
import { Failure, PersonName } from "../ui/Words";
import { t } from "./text";

interface Props {
  call: Call;
  /** A desk may hold a call. Its children are what else it can do with one that is connected. */
  desk?: boolean;
  children?: ComponentChildren;
}

/** One call: who is in it, how it stands for this post, and what can be done with it. */
export function CallRow({ call, desk, children }: Props) {
  const { duty } = useDuty();
  const { busy, failure, run } = useAction();
  const standing = standingIn(call, duty.post);
  const away = standing === "ringing" || standing === "holding";
  // The buttons change places when a call is taken, and a double tap must not hang it up.
  const armed = useArmed(`${away}`);
  const others = othersIn(call, duty.post);
  const button = (action: "answer" | "hang-up" | "hold", label: string, look = "") => (
    <button
      type="button"
      class={look}
      data-testid={`call-${action}`}
      data-usual={action === "answer" || undefined}
      disabled={busy || !armed || !duty.seated.value}
      onClick={() => run(() => duty.calls.act(action, call))}
    >
      {label}
    </button>
  );
  return (
    <article
      class="call"
      data-testid="call"
      data-state={standing}
      data-kind={call.kind}
      data-urgent={call.urgent}
      data-caller={call.caller.post}
    >
      <div>
        <p class="call-state">
          <strong role="status">
            <Icon name={standing === "holding" || standing === "on-hold" ? "pause" : "phone"} />{" "}
            {t(`standing.${standing}`)}
          </strong>
          {call.urgent && <span class="tag bad">{t("urgent")}</span>}
          {call.kind !== "private" && <span>{callName(kindOf(call))}</span>}
          <Age since={call.opened} />
        </p>
        {others.map((party) => (
          <PartyLine key={`${party.post} ${party.device}`} party={party} call={call} alone={others.length === 1} />
        ))}
      </div>
      <div class="call-actions">
        {away && button("answer", t(standing === "ringing" ? "answer" : "resume"), "primary")}
        {!away && children}
        {!away && desk && button("hold", t("hold"))}
        {button("hang-up", t(standing === "ringing" ? "decline" : "hangUp"))}
      </div>
      <Failure failure={failure} />
    </article>
  );
}

function PartyLine({ party, call, alone }: { party: Party; call: Call; alone: boolean }) {
  const radio = useRadio();
  const open = radio.call.value?.id === call.id && radio.speakers.value.some((speaker) => sameParty(speaker, party));
  return (
    <p
      class="party"
      data-testid="party"
      data-post={party.post}
      data-state={party.state}
      data-open={open}
      data-phone={party.byPhone}
    >
      <strong>{postName(party.post)}</strong> <PersonName person={party.person} />{" "}
      {party.byPhone && (
        <>
          <span class="muted">{phoneName(party.byPhone)}</span>{" "}
        </>
      )}
      {party.byPhone && party.post !== UNIDENTIFIED && party.device === call.caller.device && (
        <>
          <span class="tag wary" data-testid="caller-id">
            {t("byCallerId")}
          </span>{" "}
        </>
      )}
      {!alone && party.state !== "connected" && <span class="tag wary">{t(`party.${party.state}`)}</span>}
      {open && call.kind === "conference" && (
        <span role="img" aria-label={t("micOpen")} title={t("micOpen")}>
          <Icon name="mic" />
        </span>
      )}
    </p>
  );
}

/** Calls that rang unanswered. */
export function MissedCalls({ onDialled }: { onDialled?(): void }) {
  const { calls } = useDuty().duty;
  return (
    <>
      {calls.missed.value.map((call) => (
        <MissedCall key={call.id} call={call} onDialled={onDialled} />
      ))}
    </>
  );
}

/** A call that rang unanswered, with the way to return it. */
export function MissedCall({ call, onDialled }: { call: Call; onDialled?(): void }) {
  const { calls } = useDuty().duty;
  const { busy, failure, run } = useAction();
  const forget = () => {
    calls.missed.value = calls.missed.value.filter((other) => other !== call);
  };
  return (
    <article class="call" data-testid="missed-call" data-caller={call.caller.post}>
      <div>
        <p class="call-state">
          <strong>{t("missedCall")}</strong>
          {call.urgent && <span class="tag bad">{t("urgent")}</span>}
          <Age since={call.opened} />
        </p>
        <PartyLine party={{ ...call.caller, state: "connected", since: call.opened }} call={call} alone />
      </div>
      <div class="call-actions">
        {call.caller.post !== UNIDENTIFIED && (
          <button
            type="button"
            data-testid="call-back"
            disabled={busy}
            onClick={() =>
              run(() =>
                calls.dial({ to: [call.caller.post], phone: call.caller.byPhone ? true : undefined }).then(onDialled),
              )
            }
          >
            {t("callBack")}
          </button>
        )}
        <button type="button" class="quiet" aria-label={shared("dismiss")} onClick={forget}>
          <Icon name="cross" />
        </button>
      </div>
      <Failure failure={failure} />
    </article>
  );
}
