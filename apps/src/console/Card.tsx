import type { ComponentChildren } from "preact";
import { givenByVoice, repeats, type Step, wrongReadBack } from "../shared/model/api";
import type { Alarm, Exchange } from "../shared/model/ledger";
import { postTrain } from "../shared/model/posts";
import { actOf, type Rulebook } from "../shared/model/rulebook";
import { draftOf, stepKey, stepMarks } from "../shared/model/steps";
import { fieldName, formName, postName, stepDetail } from "../shared/names";
import { Deliveries } from "../shared/phone/Deliveries";
import { local } from "../shared/preferences";
import { t as shared } from "../shared/text";
import { useDuty } from "../shared/ui/context";
import { useAction, useArmed } from "../shared/ui/hooks";
import { Icon } from "../shared/ui/Icon";
import { ReadBackForm } from "../shared/ui/ReadBackForm";
import type { Sheet } from "../shared/ui/Sheets";
import { Age, PostName } from "../shared/ui/Status";
import { Cautions, Failure, Forewarning, Words } from "../shared/ui/Words";
import { answersOf, type Item } from "./queue";
import { t } from "./text";
import { VoiceActions } from "./VoiceActions";

/** One thing in the queue, with its answer beside the exact words that the answer would send. */
export function Card({ item, onOpen }: { item: Item; onOpen(sheet: Sheet): void }) {
  const { duty, book } = useDuty();
  const exchange = item.kind === "alarm" ? undefined : item.exchange;
  const readBack = item.steps.find(({ form }) => repeats(form));
  const { spelt, others } = answersOf(item.steps.filter((step) => step !== readBack));
  const allowed = spelt.find(({ reasons }) => !reasons?.length);
  // Where the way is another desk's to give, asking for it is the way on.
  const asking = duty.steps.value.filter(
    (step) => item.kind === "request" && !allowed && step.train === exchange?.train && isPlainRequest(book, step),
  );
  const usual = readBack
    ? undefined
    : (allowed ?? asking[0] ?? others.find(({ due, reasons }) => due && !reasons?.length));
  const alternatives = others.map((step) => (
    <Alternative key={stepKey(step)} step={step} usual={step === usual} onOpen={onOpen} />
  ));
  return (
    <article
      class="card"
      data-testid="card"
      data-state={item.kind}
      data-form={exchange?.form}
      data-train={exchange?.train}
      data-speaker={exchange?.speaker}
    >
      {item.kind === "alarm" ? (
        <AlarmHead alarm={item.alarm} />
      ) : (
        <ExchangeHead kind={item.kind} exchange={item.exchange} />
      )}
      {readBack && <ReadBackForm step={readBack} />}
      {spelt.map((step, at) => (
        <Answer key={stepKey(step)} step={step} usual={step === usual}>
          {exchange && !step.reasons?.length && (
            <button
              type="button"
              class="alternative"
              data-testid="answer-by-voice"
              {...stepMarks(step)}
              onClick={() => onOpen({ ...step, byVoice: true })}
            >
              <Icon name="mic" /> {t("byVoice")}…
            </button>
          )}
          {at === 0 && alternatives}
        </Answer>
      ))}
      {asking.map((step) => (
        <Answer key={stepKey(step)} step={step} usual={step === usual} />
      ))}
      {spelt.length === 0 && <div class="steps">{alternatives}</div>}
      {exchange && (
        <Deliveries of={(delivery) => delivery.exchange === exchange.number && delivery.post !== duty.post} />
      )}
      {exchange && <VoiceActions exchange={exchange} onOpen={onOpen} />}
    </article>
  );
}

const isPlainRequest = (book: Rulebook, { form, due, reasons, ask }: Step) =>
  actOf(book, form) === "request" && due && !reasons?.length && !ask?.length;

function AlarmHead({ alarm }: { alarm: Alarm }) {
  return (
    <>
      <header>
        <h3>
          <Icon name="warning" /> {shared("alarm")} {alarm.number}
        </h3>
        <Age since={alarm.raised} />
      </header>
      <p>
        <strong>{local(alarm.text)}</strong>
      </p>
    </>
  );
}

function ExchangeHead({ kind, exchange }: { kind: Exclude<Item["kind"], "alarm">; exchange: Exchange }) {
  const { duty, book } = useDuty();
  const { speaker, listener, fields } = exchange;
  const where = fields.from && fields.to ? `${fields.from} – ${fields.to}` : (fields.to ?? fields.place);
  const betweenDesks = actOf(book, exchange.form) === "request" && !postTrain(speaker);
  const wrong = kind === "awaited" ? wrongReadBack(duty.feed.entries.value, exchange.number)?.body.mismatch : undefined;
  return (
    <>
      <header>
        <h3>{[exchange.train, where].filter(Boolean).join(" → ") || formName(book, exchange.form)}</h3>
        <span class="tag">{t(kind === "request" && betweenDesks ? "card.lineClear" : `card.${kind}`)}</span>
        <PostName post={speaker === duty.post ? listener : speaker} />
        {!exchange.asked && givenByVoice(duty.feed.entries.value, exchange.number) && (
          <span class="by-voice">{shared("byVoice")}</span>
        )}
        {speaker === duty.post && exchange.person && exchange.person !== duty.session.account.value?.person.id && (
          <span class="tag" data-testid="inherited">
            {t("inherited")}
          </span>
        )}
        {exchange.overdue && <span class="tag bad">{t("overdue")}</span>}
        <Age since={exchange.opened} />
      </header>
      {kind !== "read-back" && (
        <div class="heard">
          <Words book={book} words={exchange.words} />
        </div>
      )}
      {wrong && (
        <p class="wrong" data-testid="mismatch">
          {shared("outcome.mismatch")}: {wrong.map((field) => fieldName(book, field)).join(", ")}
        </p>
      )}
    </>
  );
}

function verbOf(book: Rulebook, step: Step): string {
  const act = actOf(book, step.form);
  if (act === "permit") return t("grant");
  return act === "deny" || act === "acknowledge" ? t(act) : formName(book, step.form);
}

/** Sends the words beside it at one click, or if it is the usual answer at Enter. Its children are the alternatives. */
function Answer({ step, usual, children }: { step: Step; usual: boolean; children?: ComponentChildren }) {
  const { duty, book } = useDuty();
  const { busy, failure, run } = useAction();
  const refusable = Boolean(step.reasons?.length);
  // A press that was meant for "try anyway", or for another answer, must not send this one.
  const armed = useArmed(`${refusable} ${usual}`);
  const request = actOf(book, step.form) === "request";
  return (
    <div class="answer">
      <div class="stack">
        <button
          type="button"
          class={refusable ? "two-lines doubtful" : "two-lines primary"}
          data-testid="answer"
          data-usual={usual || undefined}
          {...stepMarks(step)}
          disabled={busy || !armed || !duty.live.value || duty.stalled.value}
          onClick={() => run(() => duty.send(draftOf(step)))}
        >
          {busy ? shared("sending") : refusable ? shared("tryAnyway") : verbOf(book, step)}
          <small>{request ? `→ ${postName(step.listener)}` : stepDetail(book, step)}</small>
        </button>
        {children}
      </div>
      <div class="stack">
        <Words book={book} words={step.words} />
        <Forewarning reasons={step.reasons} />
        <Cautions warnings={step.warnings} hold={step.hold} />
        <Failure failure={failure} />
      </div>
    </div>
  );
}

function Alternative({ step, usual, onOpen }: { step: Step; usual: boolean; onOpen(step: Step): void }) {
  const { book } = useDuty();
  const toSignal = actOf(book, step.form) === "permit" && step.fields?.limit === "signal";
  return (
    <button
      type="button"
      class={step.reasons?.length ? "alternative doubtful" : "alternative"}
      title={step.reasons?.length ? shared("wouldBeRefused") : step.words?.[book.language]}
      data-testid="step"
      data-usual={usual || undefined}
      {...stepMarks(step)}
      onClick={() => onOpen(step)}
    >
      {toSignal ? t("toSignal") : `${verbOf(book, step)} ${stepDetail(book, step)}`.trim()}…
    </button>
  );
}
