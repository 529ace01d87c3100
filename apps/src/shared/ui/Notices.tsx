import { useEffect, useRef, useState } from "preact/hooks";
import { type Entry, isMessage, type Message, reasonsOf } from "../model/api";
import { clockOf } from "../model/time";
import { formName, postName } from "../names";
import { stored } from "../storage";
import { t } from "../text";
import { useDuty } from "./context";
import { Icon } from "./Icon";
import { AudioFault, Reasons, Simulated, Words } from "./Words";

/** An urgent message older than this when the page opens is left to the journal. */
const URGENT_FOR_MS = 10 * 60_000;

function kindOf({ number, body }: Entry<Message>) {
  if (body.outcome === "refused") return "refusal";
  return number ? "urgent" : body.kept ? "kept" : "unrecorded";
}

/** What must be read before it goes away: urgent messages from others, kept reports, and this post's refusals. */
export function Notices({ concerns }: { concerns(message: Message): boolean }) {
  const { duty, book } = useDuty();
  const kept = stored<string[]>("sessionStorage", `${duty.session.app}.read`);
  const [read, setRead] = useState(kept.get() ?? []);
  const [since] = useState(duty.now.peek() - URGENT_FOR_MS);
  const idOf = ({ body }: Entry<Message>) => body.command?.id ?? "";
  const dismiss = (entry: Entry<Message>) => {
    const all = [...read.slice(-100), idOf(entry)];
    kept.set(all);
    setRead(all);
  };

  const urgent = duty.feed.entries.value
    .filter(isMessage)
    .filter(({ body, time }) => body.urgent && body.speaker !== duty.post && Date.parse(time) > since);
  const notices = [...duty.feed.unrecorded.value, ...urgent]
    .filter(({ body }) => concerns(body))
    .concat(duty.refusals.value)
    .filter((entry) => !read.includes(idOf(entry)))
    .sort((a, b) => Date.parse(b.time) - Date.parse(a.time));
  const region = useRef<HTMLDivElement>(null);
  const newest = notices[0] && idOf(notices[0]);
  useEffect(() => {
    if (newest) region.current?.scrollTo(0, 0);
  }, [newest]);
  return (
    <div class="notices" ref={region}>
      {notices.map((entry) => {
        const { number, time, body } = entry;
        const kind = kindOf(entry);
        return (
          <div
            key={idOf(entry)}
            class={kind === "kept" && !body.urgent ? "notice kept" : "notice"}
            role="alert"
            data-testid={kind}
            data-form={body.form}
            data-train={body.train}
          >
            <header>
              <strong>
                <Icon name={kind === "refusal" ? "cross" : "warning"} />{" "}
                {kind === "refusal" ? t("refusedRecorded", { number }) : t(kind)}
                {kind === "kept" && body.urgent && ` · ${t("urgent")}`}
              </strong>
              <button type="button" data-testid="dismiss" onClick={() => dismiss(entry)}>
                {t("dismiss")}
              </button>
            </header>
            <p class="muted">
              {clockOf(time, book.timezone)} · {formName(book, body.form)} {body.train} · {postName(body.speaker ?? "")}{" "}
              <Simulated person={body.person} />
            </p>
            {kind === "refusal" ? <Reasons reasons={reasonsOf(body)} /> : <Words book={book} words={body.words} />}
            {kind === "kept" && !body.urgent && <p class="muted">{t("keptWhy")}</p>}
            <AudioFault message={body} />
            {body.reasons?.some(({ code }) => code === "unrecorded") && (
              <p data-testid="unrecorded-why">
                {t(body.audioFault && duty.recording.value ? "faultyAudioWhy" : "unrecordedWhy")}
              </p>
            )}
          </div>
        );
      })}
    </div>
  );
}
