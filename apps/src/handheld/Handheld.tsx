import { useEffect, useRef, useState } from "preact/hooks";
import { EmergencyStrip } from "../shared/calls/Emergency";
import { type Entry, isMessage, isTransmission, type Message, repeats } from "../shared/model/api";
import { postTrain } from "../shared/model/posts";
import { actOf, formOf, isDrastic } from "../shared/model/rulebook";
import { stepKey } from "../shared/model/steps";
import { postName } from "../shared/names";
import { PhoneCard } from "../shared/phone/PhoneCard";
import { local } from "../shared/preferences";
import { t as shared } from "../shared/text";
import { useDuty } from "../shared/ui/context";
import { Icon } from "../shared/ui/Icon";
import { Journal, MessageLines } from "../shared/ui/Journal";
import { Notices } from "../shared/ui/Notices";
import { type Sheet, Sheets } from "../shared/ui/Sheets";
import { Age, HoldNotice, LinkStatus, PostName, RecorderStatus } from "../shared/ui/Status";
import { StepButton } from "../shared/ui/StepButton";
import { StepForm } from "../shared/ui/StepForm";
import { useReceipt } from "../shared/ui/useReceipt";
import { Words } from "../shared/ui/Words";
import { useAlerts, useWakeLock } from "./attention";
import { Banner, useAuthority } from "./Banner";
import { CallBar, DialButton } from "./CallBar";
import { isOwnSheet, type OwnSheet, OwnSheets, UsualDuties } from "./Duties";
import { type HandheldDuty, useHandheld } from "./duty";
import { InForce } from "./InForce";
import { updated } from "./install";
import { concerns, newsFor } from "./news";
import { nextStep, suggestionsFor } from "./next";
import { OutboxPanel, PhoneLinks } from "./OutboxPanel";
import { Settings } from "./Settings";
import { t } from "./text";

export function Handheld() {
  const { duty, book } = useHandheld();
  const [sheet, setSheet] = useState<Sheet | OwnSheet>();
  useReceipt(Boolean(sheet));
  const awake = useWakeLock();
  const live = duty.live.value;
  const lost = duty.session.lost.value;
  const steps = duty.offered;
  const scroller = useRef<HTMLDivElement>(null);
  const train = postTrain(duty.post);
  const state = duty.feed.state.value;
  const due = nextStep(book, state, steps);
  // While the train must stand, nothing but a read-back is urged on the crew.
  const stopped = useAuthority().is === "stop";
  const urged = !(duty.emergencies.standing.value?.stop || (stopped && !live)) || repeats(due?.form);
  const next = due && urged && !isDrastic(formOf(book, due.form)) ? due : undefined;
  const alarms = Object.values(state.alarms).filter(({ trains }) => trains?.includes(train));

  const mine = (message: Message) => concerns(message, duty.post);
  const shows = (entry: Entry) =>
    isMessage(entry) ? mine(entry.body) : isTransmission(entry) && entry.body.post === duty.post;

  const told = newsFor(duty.post, duty.feed.entries.value, duty.now.peek());
  useAlerts(stopped, [told.at(-1)?.number, alarms.at(-1)?.number]);

  // A report that has gone to the outbox is done with, and the outbox must be seen.
  const waiting = duty.delayed.value.at(-1)?.id;
  useEffect(() => {
    if (waiting) setSheet(undefined);
  }, [waiting]);

  // Whatever is new and needs the crew must not be below the fold.
  const news = [next && stepKey(next), alarms.length, told.at(-1)?.number, live, waiting].join();
  useEffect(() => {
    if (news) scroller.current?.scrollTo(0, 0);
  }, [news]);

  return (
    <main class="handheld">
      <header>
        <div>
          <strong data-testid="post">{postName(duty.post)}</strong>
          <div class="statuses">
            <LinkStatus />
            <RecorderStatus />
          </div>
        </div>
        <DialButton onDial={() => setSheet(sheet === "dialler" ? undefined : "dialler")} />
        <button
          type="button"
          class="quiet"
          aria-label={shared("menu")}
          data-testid="menu"
          onClick={() => setSheet("menu")}
        >
          <Icon name="menu" />
        </button>
      </header>
      <Banner />
      <EmergencyStrip />
      <HoldNotice />
      {/* A stop order that is on the ledger is on the banner and in the next step already. */}
      <Notices
        concerns={(message) =>
          !message.train || (mine(message) && !(actOf(book, message.form) === "stop" && message.exchange))
        }
      />
      {/* The form for the password must not hide what nobody has yet. */}
      {lost && <OutboxPanel />}
      <div class="work">
        <div class="scroller" ref={scroller} inert={Boolean(sheet) || lost}>
          {alarms.map(({ number, text }) => (
            <p key={number} class="notice" role="alert" data-testid="alarm">
              <strong>
                <Icon name="warning" /> {shared("alarm")}
              </strong>
              {local(text)}
            </p>
          ))}
          {!lost && <OutboxPanel />}
          {told.map((entry) => (
            <div key={entry.number} class="told" role="status" data-testid="told" data-form={entry.body.form}>
              <MessageLines book={book} entry={entry} />
            </div>
          ))}
          {next ? (
            <section class="next" aria-label={t("nextStep")} data-testid="next-step" data-form={next.form}>
              {!(book.districts && actOf(book, next.form) === "register") && (
                <p class="muted addressee">
                  {shared("listener")}: <PostName post={next.listener} />
                </p>
              )}
              <StepForm key={stepKey(next)} step={next} suggested={suggestionsFor(book, state, next)} />
            </section>
          ) : (
            <OpenRequests />
          )}
          <div class="alternatives">
            {steps
              .filter((step) => step !== next)
              .map((step) => (
                <StepButton key={stepKey(step)} step={step} onOpen={setSheet} />
              ))}
            <UsualDuties onOpen={setSheet} />
            <button type="button" class="step" data-testid="duties" onClick={() => setSheet("duties")}>
              {t("duties")}
            </button>
            {train && (
              <button type="button" class="step" data-testid="train-sheet" onClick={() => setSheet("train-sheet")}>
                {t("trainSheet")}
              </button>
            )}
            {live && (
              <button type="button" class="step" data-testid="compose" onClick={() => setSheet("composer")}>
                {shared("otherMessage")}
              </button>
            )}
          </div>
          {!live && duty.delayed.value.length === 0 && <PhoneLinks />}
          <InForce />
          <PhoneCard />
          {!awake && (
            <p class="muted" data-testid="may-sleep">
              <Icon name="warning" /> {t("maySleep")}
            </p>
          )}
          {updated.value && live && isIdle(duty) && (
            <button type="button" data-testid="update" onClick={() => location.reload()}>
              {t("update")}
            </button>
          )}
          <h2>{t("recent")}</h2>
          <Journal shows={shows} most={15} />
        </div>
        {isOwnSheet(sheet) && !lost ? (
          <OwnSheets sheet={sheet} onOpen={setSheet} />
        ) : (
          <Sheets sheet={isOwnSheet(sheet) ? undefined : sheet} onOpen={setSheet} settings={<Settings />} />
        )}
      </div>
      <CallBar />
    </main>
  );
}

/** Whether a reload would interrupt nothing. */
function isIdle({ feed, post, outbox, calls, emergencies }: HandheldDuty): boolean {
  const open = Object.values(feed.state.value.exchanges).some(({ speaker, listener }) =>
    [speaker, listener].includes(post),
  );
  return !open && outbox.value.length === 0 && calls.all.value.length === 0 && !emergencies.standing.value;
}

function OpenRequests() {
  const { duty, book } = useDuty();
  const open = Object.values(duty.feed.state.value.exchanges).filter(({ speaker }) => speaker === duty.post);
  return (
    <>
      {open.map(({ number, listener, opened, words }) => (
        <section key={number} class="waiting stack" data-testid="waiting">
          <p>
            <strong>
              <Icon name="clock" /> {t("waitingFor")} · <Age since={opened} />
            </strong>
            <br />
            <PostName post={listener} />
          </p>
          <Words book={book} words={words} />
        </section>
      ))}
    </>
  );
}
