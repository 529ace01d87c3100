import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Dialler, type Invitation, Inviter } from "../calls/Dialler";
import { Replays } from "../calls/Replays";
import { t as calls } from "../calls/text";
import { type Entry, type Message, repeats, type Step } from "../model/api";
import { isDesk, LOG } from "../model/posts";
import { stepKey } from "../model/steps";
import { formName, postName } from "../names";
import { answerForm, awaitedIn, HeardForm } from "../spoken/HeardForm";
import { t as spoken } from "../spoken/text";
import { t } from "../text";
import { Check } from "./Check";
import { Composer } from "./Composer";
import { useDuty } from "./context";
import { Dialog } from "./Dialog";
import { Menu } from "./Menu";
import { SessionLost } from "./SignedIn";
import { PostName } from "./Status";
import { StepForm } from "./StepForm";

type OpenStep = Step & { byVoice?: boolean };
/** What another post said: its answer to an exchange, or else any request or report. */
type Heard = { by: string; answers?: number };

/** What is open over the working area. */
export type Sheet = "menu" | "composer" | "dialler" | "replays" | OpenStep | Heard | Invitation | undefined;

interface Props {
  sheet: Sheet;
  onOpen(sheet: Sheet): void;
  /** What this app adds to the menu. */
  settings?: ComponentChildren;
}

export function Sheets({ sheet, onOpen, settings }: Props) {
  const { session } = useDuty().duty;
  const onClose = () => onOpen(undefined);
  if (session.lost.value) return <SessionLost session={session} />;
  if (!sheet) return null;
  if (typeof sheet === "string") {
    const [title, content] = {
      menu: () => [t("menu"), <Menu key={sheet}>{settings}</Menu>] as const,
      composer: () => [t("otherMessage"), <Composer key={sheet} onSent={onClose} />] as const,
      dialler: () =>
        [calls("call"), <Dialler key={sheet} onDialled={onClose} onReplay={() => onOpen("replays")} />] as const,
      replays: () => [calls("replay"), <Replays key={sheet} />] as const,
    }[sheet]();
    return (
      <Dialog key={sheet} title={title} onClose={onClose}>
        {content}
      </Dialog>
    );
  }
  if ("form" in sheet) return <StepSheet key={`${stepKey(sheet)} ${sheet.byVoice}`} opened={sheet} onOpen={onOpen} />;
  if ("invite" in sheet) {
    return (
      <Dialog key={sheet.invite} title={calls(sheet.invite)} onClose={onClose}>
        <Inviter {...sheet} onDone={onClose} />
      </Dialog>
    );
  }
  if (sheet.answers) return <HeardSheet key={`${sheet.by} ${sheet.answers}`} {...sheet} onClose={onClose} />;
  return (
    <Dialog key={sheet.by} title={t("otherMessage")} onClose={onClose}>
      <Composer saidBy={sheet.by} onSent={onClose} />
    </Dialog>
  );
}

function useCloseUnless(wanted: unknown, onClose: () => void) {
  useEffect(() => {
    if (!wanted) onClose();
  }, [wanted, onClose]);
}

/** Follows the step as the line moves on, and closes once it is no longer on offer. */
function StepSheet({ opened, onOpen }: { opened: OpenStep; onOpen(sheet: Sheet): void }) {
  const onClose = () => onOpen(undefined);
  const { duty, book } = useDuty();
  const [byVoice, setByVoice] = useState(Boolean(opened.byVoice));
  const step = duty.offered.find((step) => stepKey(step) === stepKey(opened));
  // A spoken order leads on to its read-back.
  const onSent = ({ body: { outcome, listener, exchange } }: Entry<Message>) =>
    onOpen(byVoice && outcome === "ok" && listener && exchange ? { by: listener, answers: exchange } : undefined);
  useCloseUnless(step, onClose);
  if (!step) return null;
  return (
    <Dialog title={[formName(book, step.form), step.train].filter(Boolean).join(" · ")} onClose={onClose}>
      <div class="addressing">
        <p class="muted">
          {t("listener")}: <PostName post={step.listener} />
        </p>
        {isDesk(duty.post) && step.listener !== LOG && !repeats(step.form) && (
          <Check name="by-voice" checked={byVoice} onChange={setByVoice}>
            {spoken("byVoice")}
          </Check>
        )}
      </div>
      <StepForm step={step} byVoice={byVoice} onSent={onSent} />
    </Dialog>
  );
}

/** Closes once the answer is no longer awaited, however it came. */
function HeardSheet({ by, answers = 0, onClose }: Heard & { onClose(): void }) {
  const { duty, book } = useDuty();
  const exchange = duty.feed.state.value.exchanges[answers];
  const awaited = exchange && awaitedIn(exchange).includes(by);
  useCloseUnless(awaited, onClose);
  if (!awaited) return null;
  return (
    <Dialog title={`${formName(book, answerForm(exchange, by))} · ${postName(by)}`} onClose={onClose}>
      <HeardForm exchange={exchange} by={by} onDone={onClose} />
    </Dialog>
  );
}
