import { useState } from "preact/hooks";
import { hasCode, linePath, NO_LINK } from "../../shared/link/http";
import { useAction, useLoaded } from "../../shared/ui/hooks";
import { Failure } from "../../shared/ui/Words";
import type { Transcript, TranscriptList } from "./model";
import { Byline, Earlier, Editor } from "./parts";
import { t } from "./text";
import { type OnLine, useWriter } from "./useWriter";

/** The service may take longer than one request waits. A repeat joins the work under way. */
const MACHINE_TRIES = 5;

type Props = OnLine & { transmission: number };

/** What has been written down of one transmission, given by the number of its entry. */
export function Transcripts(props: Props) {
  return <OfOne key={`${props.book.id}/${props.transmission}`} {...props} />;
}

function OfOne({ session, book, transmission }: Props) {
  const path = `${linePath(book.id)}/transmissions/${transmission}/transcripts`;
  const loaded = useLoaded(path, () => session.get<TranscriptList>(path));
  const [changed, setChanged] = useState<TranscriptList>();
  const { write, settle } = useWriter(session);
  const asking = useAction();
  const add = async (request: object) => {
    setChanged(await write<TranscriptList>(path, request));
    settle();
  };
  const ask = (tries: number): Promise<void> =>
    add({ machine: true }).catch((failure) =>
      hasCode(failure, NO_LINK) && tries > 1 ? ask(tries - 1) : Promise.reject(failure),
    );
  const list = changed ?? loaded.value;
  if (!list) return <Failure failure={loaded.failure} />;
  const typed = list.transcripts.filter(({ machineMade }) => !machineMade);
  const machine = list.transcripts.filter(({ machineMade }) => machineMade);
  return (
    <div class="transcripts" data-testid="transcripts">
      <Versions all={typed} zone={book.timezone} />
      <Versions all={machine} zone={book.timezone} />
      <div class="case-row">
        <Editor
          name="transcribe"
          opener={t(typed.length > 0 ? "correct" : "type")}
          label={t("heard")}
          submit={t("save")}
          initial={typed.at(-1)?.text}
          onSave={(text) => add({ text })}
        />
        {list.speechService && (
          <button
            type="button"
            data-testid="ask-service"
            disabled={asking.busy}
            onClick={() => asking.run(() => ask(MACHINE_TRIES))}
          >
            {t(asking.busy ? "asking" : "ask")}
          </button>
        )}
      </div>
      <Failure failure={asking.failure} />
    </div>
  );
}

function Versions({ all, zone }: { all: Transcript[]; zone: string }) {
  const latest = all.at(-1);
  if (!latest) return null;
  return (
    <div class="transcript" data-testid="transcript" data-machine={latest.machineMade}>
      <p class="case-text">{latest.text}</p>
      <p>
        <span class={latest.machineMade ? "tag wary" : "tag"}>
          {latest.machineMade ? t("machineMade", { model: latest.model ?? "" }) : t("typed")}
        </span>{" "}
        <Byline of={latest} zone={zone} />
      </p>
      <Earlier versions={all.slice(0, -1)} zone={zone} />
    </div>
  );
}
