import { useEffect, useState } from "preact/hooks";
import { ApiError, hasCode, linePath, NO_LINK } from "../shared/link/http";
import type { Session } from "../shared/link/session";
import type { Rulebook } from "../shared/model/rulebook";
import { stampOf } from "../shared/model/time";
import { translator } from "../shared/preferences";
import { Dialog } from "../shared/ui/Dialog";
import { useAction } from "../shared/ui/hooks";
import { Failure } from "../shared/ui/Words";
import type { Span } from "./timeline/source";

const t = translator({
  export: ["Export", "Exportálás"],
  what: [
    "One ZIP with the entries, the audio, a printable report, a replay that works offline, and the proofs. The export is recorded under your name.",
    "Egy ZIP a bejegyzésekkel, a hanggal, nyomtatható jelentéssel, hálózat nélkül is működő visszajátszással és a bizonyítékokkal. Az exportálást a rendszer az Ön nevével naplózza.",
  ],
  download: ["Download the ZIP", "ZIP letöltése"],
  waiting: ["Waiting for the browser to begin the download…", "Várakozás a letöltés indulására…"],
  running: ["Exporting: {percent}%", "Exportálás: {percent}%"],
  done: [
    "{name} has been sent. Check it with vetel verify.",
    "Elküldve: {name}. A vetel verify paranccsal ellenőrizhető.",
  ],
});

const POLL_MS = 400;
const SECOND_MS = 1000;

interface Download {
  id: string;
  link: string;
  fileName: string;
  state: "waiting" | "running" | "done" | "failed";
  done: number;
  failure?: { code: string; message: string };
}

interface OnLine {
  session: Session;
  book: Rulebook;
}

/** A button that exports a range, widened to whole seconds. */
export function Export({ session, book, from, to }: OnLine & Span) {
  // The range is fixed when the dialog opens, whatever the playhead does meanwhile.
  const [span, setSpan] = useState<Span>();
  const open = () =>
    setSpan({ from: Math.floor(from / SECOND_MS) * SECOND_MS, to: Math.ceil(to / SECOND_MS) * SECOND_MS });
  return (
    <div class="mark-range">
      <button type="button" data-testid="export" onClick={open}>
        {t("export")}
      </button>
      {span && (
        <Dialog title={t("export")} onClose={() => setSpan(undefined)}>
          <Exporting session={session} book={book} span={span} />
        </Dialog>
      )}
    </div>
  );
}

/** The browser saves the link by itself, so the page never holds the ZIP and only asks how far it has come. */
function useDownload({ session, book }: OnLine, span: Span) {
  const path = `${linePath(book.id)}/exports`;
  const [download, setDownload] = useState<Download>();
  const { run, busy, failure } = useAction();
  const underWay = download?.state === "waiting" || download?.state === "running";
  useEffect(() => {
    if (!download || !underWay) return;
    const lost = (cause: unknown): Download =>
      cause instanceof ApiError && !hasCode(cause, NO_LINK, "rate-limited")
        ? { ...download, state: "failed", failure: cause }
        : { ...download };
    const ask = () => session.get<Download>(`${path}/${download.id}`).catch(lost).then(setDownload);
    const timer = setTimeout(ask, POLL_MS);
    return () => clearTimeout(timer);
  }, [download, underWay, session, path]);
  const begin = async () => {
    setDownload(undefined);
    const body = { from: new Date(span.from), to: new Date(span.to) };
    const offered: Download = await (await session.fetch(path, { method: "POST", body })).json();
    Object.assign(document.createElement("a"), { href: offered.link, download: offered.fileName }).click();
    setDownload(offered);
  };
  const failed = download?.failure && new ApiError(download.failure.code, download.failure.message);
  return { download, busy: busy || underWay, failure: failure ?? failed, begin: () => run(begin) };
}

function Exporting({ span, ...line }: OnLine & { span: Span }) {
  const { download, busy, failure, begin } = useDownload(line, span);
  const zone = line.book.timezone;
  return (
    <div class="stack">
      <strong>
        {stampOf(span.from, zone)} – {stampOf(span.to, zone)}
      </strong>
      <p>{t("what")}</p>
      {download && download.state !== "failed" && (
        <label class="field" data-testid="export-state" data-state={download.state}>
          <span role="status">
            {t(download.state, { percent: Math.floor(download.done * 100), name: download.fileName })}
          </span>
          <progress value={download.done} style={{ width: "100%" }} />
        </label>
      )}
      <Failure failure={failure} />
      <button type="button" class="primary" data-testid="export-download" disabled={busy} onClick={begin}>
        {t("download")}
      </button>
    </div>
  );
}
