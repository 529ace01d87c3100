import { useState } from "preact/hooks";
import { EmergencyButton } from "../shared/calls/Emergency";
import { Diagram } from "../shared/diagram/Diagram";
import type { Entry, Holder } from "../shared/model/api";
import { isEmergencyEvent } from "../shared/model/calls";
import { postId } from "../shared/model/posts";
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
import { HoldNotice, LinkStatus, RecorderStatus } from "../shared/ui/Status";
import { EmergencyBoard } from "./EmergencyBoard";
import { EntrySheet, GraphPanel } from "./GraphPanel";
import { HandoverButton, HandoverSheet } from "./HandoverSheet";
import { KeyHelp, useKeys } from "./keys";
import { PhoneStatus, PhoneTrouble } from "./PhoneStatus";
import { PlainPhones } from "./PlainPhones";
import { PostsPanel } from "./PostsPanel";
import { QueuePanel } from "./QueuePanel";
import { queueOf, rowsOf } from "./queue";
import { TrainsPanel } from "./TrainsPanel";
import { t } from "./text";
import { useBell } from "./useBell";

const ownSheets = { "plain-phones": PlainPhones, handover: HandoverSheet, keys: KeyHelp };

/** What is open over the middle of the desk. A number is an entry of the journal. */
type DeskSheet = Sheet | keyof typeof ownSheets | number;

const isOwn = (sheet: DeskSheet): sheet is keyof typeof ownSheets => typeof sheet === "string" && sheet in ownSheets;
const inJournal = (entry: Entry) => !isEmergencyEvent(entry) || entry.body.event !== "receipts";
const always = () => true;

export function Console() {
  const { duty, book } = useDuty();
  const [sheet, setSheet] = useState<DeskSheet>();
  const close = () => setSheet(undefined);
  useKeys();
  const steps = duty.steps.value;
  const state = duty.feed.state.value;
  const calls = duty.emergencies.standing.value ? [] : duty.calls.all.value;
  const texts = duty.phones.state.value?.waiting ?? [];
  const rows = rowsOf(duty.post, queueOf(state, steps, duty.post), calls, duty.calls.missed.value, texts);
  const silenced = useBell(rows);
  const otherSteps = steps.filter((step) => !state.exchanges[step.exchange ?? 0] && !step.fields?.alarm);
  const reachOf = ({ post, online }: Holder) => (online ? "app" : duty.phones.usable(post) ? "phone" : "unreachable");
  const Own = isOwn(sheet) && ownSheets[sheet];
  return (
    <main class={duty.live.value ? "console" : "console stale"}>
      <TopBar silenced={silenced} onOpen={setSheet} />
      <Diagram book={book} state={state} holders={duty.feed.holders.value} reachOf={reachOf} home={postId(duty.post)} />
      <QueuePanel rows={rows} onOpen={setSheet} />
      <div class="traffic">
        <GraphPanel onPick={setSheet} />
        <TrainsPanel steps={otherSteps} onOpen={setSheet} />
      </div>
      <div class="news">
        <EmergencyBoard />
        <HoldNotice more={shared("holdAtDesk")} />
        <PhoneTrouble />
        <Notices concerns={always} />
        <section class="panel log" aria-labelledby="journal">
          <header>
            <h2 id="journal">{t("journal")}</h2>
          </header>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
          <div tabIndex={0}>
            <Journal shows={inJournal} most={100} />
          </div>
        </section>
        <PostsPanel onPlainPhone={() => setSheet("plain-phones")} />
      </div>
      <TalkBar />
      {Own && <Own onClose={close} />}
      {typeof sheet === "number" && <EntrySheet number={sheet} onClose={close} />}
      <Sheets sheet={isOwn(sheet) || typeof sheet === "number" ? undefined : sheet} onOpen={setSheet} />
    </main>
  );
}

function TopBar({ silenced, onOpen }: { silenced: boolean; onOpen(sheet: DeskSheet): void }) {
  const { duty, book } = useDuty();
  return (
    <header>
      <Brand />
      <h1 data-testid="post">{postName(duty.post)}</h1>
      {!duty.live.value ? (
        <Staleness />
      ) : silenced ? (
        <p class="line-name" role="alert" data-testid="bell-blocked">
          <strong class="silenced">
            <Icon name="speaker" /> {t("silenced")}
          </strong>
        </p>
      ) : (
        <p class="line-name muted">
          {book.number} {book.name}
        </p>
      )}
      <EmergencyButton book={book} />
      <LinkStatus />
      <RecorderStatus />
      <PhoneStatus />
      <Clock />
      <nav aria-label={t("desk")}>
        <HandoverButton onOpen={() => onOpen("handover")} />
        <button
          type="button"
          class="quiet"
          aria-label={t("keys")}
          title={t("keys")}
          data-testid="key-help"
          onClick={() => onOpen("keys")}
        >
          <kbd>?</kbd>
        </button>
        <button type="button" class="quiet" data-testid="menu" onClick={() => onOpen("menu")}>
          <Icon name="menu" /> {duty.session.account.value?.person.name}
        </button>
      </nav>
    </header>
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
