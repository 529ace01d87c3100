import { useState } from "preact/hooks";
import { EmergencyButton } from "../shared/calls/Emergency";
import { Diagram } from "../shared/diagram/Diagram";
import { isEmergencyEvent } from "../shared/model/calls";
import { clockOf, spanOf } from "../shared/model/time";
import { postName } from "../shared/names";
import { TalkBar } from "../shared/radio/TalkBar";
import { t as shared } from "../shared/text";
import { useDuty } from "../shared/ui/context";
import { Icon } from "../shared/ui/Icon";
import { Journal } from "../shared/ui/Journal";
import { Notices } from "../shared/ui/Notices";
import { Brand } from "../shared/ui/Preferences";
import { type Sheet, Sheets } from "../shared/ui/Sheets";
import { LinkStatus, RecorderStatus } from "../shared/ui/Status";
import { useReceipt } from "../shared/ui/useReceipt";
import { CallsPanel } from "./CallsPanel";
import { EmergencyBoard } from "./EmergencyBoard";
import { PhoneStatus, PhoneTrouble } from "./PhoneStatus";
import { PlainPhones } from "./PlainPhones";
import { PostsPanel } from "./PostsPanel";
import { QueuePanel } from "./QueuePanel";
import { queueOf } from "./queue";
import { TrainsPanel } from "./TrainsPanel";
import { t } from "./text";

export function Console() {
  const { duty, book } = useDuty();
  const [sheet, setSheet] = useState<Sheet | "plain-phones">();
  useReceipt();
  const steps = duty.steps.value;
  const state = duty.feed.state.value;
  const items = queueOf(state, steps, duty.post);
  const otherSteps = steps.filter((step) => !state.exchanges[step.exchange ?? 0] && !step.fields?.alarm);
  return (
    <main class={duty.live.value ? "console" : "console stale"}>
      <header>
        <Brand />
        <h1 data-testid="post">{postName(duty.post)}</h1>
        {duty.live.value ? (
          <p class="line-name muted">
            {book.number} {book.name}
          </p>
        ) : (
          <Staleness />
        )}
        <EmergencyButton book={book} />
        <LinkStatus />
        <RecorderStatus />
        <PhoneStatus />
        <Clock />
        <button type="button" class="quiet" data-testid="menu" onClick={() => setSheet("menu")}>
          <Icon name="menu" /> {duty.session.account.value?.person.name}
        </button>
      </header>
      <Diagram book={book} state={state} holders={duty.feed.holders.value} />
      <QueuePanel items={items} onOpen={setSheet} />
      <TrainsPanel steps={otherSteps} onOpen={setSheet} />
      <CallsPanel onOpen={setSheet} />
      <TalkBar />
      <div class="news">
        <EmergencyBoard />
        <PhoneTrouble />
        <Notices concerns={() => true} />
        <section class="panel log" aria-labelledby="journal">
          <header>
            <h2 id="journal">{t("journal")}</h2>
          </header>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
          <div tabIndex={0}>
            <Journal shows={(entry) => !isEmergencyEvent(entry) || entry.body.event !== "receipts"} most={150} />
          </div>
        </section>
      </div>
      <PostsPanel onPlainPhone={() => setSheet("plain-phones")} />
      {sheet === "plain-phones" && <PlainPhones onClose={() => setSheet(undefined)} />}
      <Sheets sheet={sheet === "plain-phones" ? undefined : sheet} onOpen={setSheet} />
    </main>
  );
}

function Clock() {
  const { duty, book } = useDuty();
  return (
    <time class="clock" title={book.timezone}>
      {clockOf(duty.now.value, book.timezone)}
    </time>
  );
}

function Staleness() {
  const { duty } = useDuty();
  return (
    <p class="line-name" data-testid="stale">
      <strong>{shared("stale", { age: spanOf(duty.now.value - duty.heardAt) })}</strong>
    </p>
  );
}
