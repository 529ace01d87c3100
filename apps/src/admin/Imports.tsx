import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { API_ROOT, ApiError, hasCode, linePath, NO_LINK } from "../shared/link/http";
import type { Session } from "../shared/link/session";
import { language } from "../shared/preferences";
import { t as shared } from "../shared/text";
import { useAction } from "../shared/ui/hooks";
import { Done, lineTitle, Problem, Reach } from "./parts";
import type { OwnRoster } from "./roster";
import { t } from "./text";

const MAX_BYTES = 32 << 20;

export function Imports({ session, roster }: { session: Session; roster: OwnRoster }) {
  const { lines } = roster;
  const [line, setLine] = useState(lines[0]?.id ?? "");
  return (
    <div class="imports">
      <Upload session={session} kind="staff" path="/staff/import">
        <Reach roster={roster} text="importReach" />
      </Upload>
      <Upload session={session} kind="timetable" path={`${linePath(line)}/timetable`}>
        <label class="field">
          <span>{shared("line")}</span>
          <select value={line} onChange={(event) => setLine(event.currentTarget.value)}>
            {lines.map((each) => (
              <option key={each.id} value={each.id}>
                {lineTitle(each)}
              </option>
            ))}
          </select>
        </label>
      </Upload>
    </div>
  );
}

/** One file for one route. Its bytes are read once, so that what is imported is what was checked. */
interface Checked {
  path: string;
  name: string;
  bytes: ArrayBuffer;
}

function send(session: Session, { path, name, bytes }: Checked, check: boolean): Promise<string> {
  return session.authorised(async (token) => {
    const query = new URLSearchParams({ name, lang: language.value, ...(check && { check: "true" }) });
    const response = await fetch(`${API_ROOT}${path}?${query}`, {
      method: "POST",
      headers: { Authorization: `Bearer ${token}` },
      body: bytes,
    }).catch(() => undefined);
    const answer = await response?.json().catch(() => undefined);
    if (response?.ok && answer) return answer.summary;
    throw new ApiError(answer?.error?.code ?? NO_LINK, answer?.error?.message);
  });
}

interface Props {
  session: Session;
  kind: "staff" | "timetable";
  path: string;
  children?: ComponentChildren;
}

function Upload({ session, kind, path, children }: Props) {
  const { busy, failure, run } = useAction();
  const [result, setResult] = useState<{ file: Checked; summary?: string; imported?: boolean }>();
  const examine = async (file: Checked) => {
    setResult({ file });
    setResult({ file, summary: await send(session, file, true) });
  };
  const check = async (picked: File) => {
    setResult(undefined);
    if (picked.size > MAX_BYTES) throw new ApiError("too-large");
    await examine({ path, name: picked.name, bytes: await picked.arrayBuffer() });
  };
  const commit = async (file: Checked) =>
    setResult({ file, summary: await send(session, file, false), imported: true });
  const pick = (input: HTMLInputElement) => {
    const [picked] = input.files ?? [];
    input.value = ""; // so that the same file can be picked again once it is mended
    if (picked) run(() => check(picked));
  };
  const current = result?.file.path === path ? result : undefined;
  // biome-ignore lint/correctness/useExhaustiveDependencies: the gateway words its answer, so another language needs another
  useEffect(() => {
    if (current && !current.imported && !busy) run(() => examine(current.file));
  }, [language.value]);
  return (
    <section class="panel stack" data-testid={`import-${kind}`}>
      <h2>{t(`${kind}Import`)}</h2>
      <p class="muted">{t(`${kind}ImportWhy`)}</p>
      {children}
      <label class="button picker">
        {t("pick")}
        <input type="file" disabled={busy} onChange={(event) => pick(event.currentTarget)} />
      </label>
      {current && <strong>{current.file.name}</strong>}
      {busy && <p role="status">{t("working")}</p>}
      {hasCode(failure, "malformed") || hasCode(failure, "forbidden") ? (
        current && <Faults failure={failure as ApiError} />
      ) : (
        <Problem failure={failure} />
      )}
      <Done text={current?.summary !== undefined && !failure && t(current.imported ? "imported" : "checked")} />
      {current?.summary && (
        <p class="summary">
          <span class="muted">{t("summary")}</span> <span>{current.summary}</span>
        </p>
      )}
      {current?.summary !== undefined && !current.imported && (
        <button
          type="button"
          class="primary"
          disabled={busy}
          data-testid="import"
          onClick={() => run(() => commit(current.file))}
        >
          {t("import")}
        </button>
      )}
    </section>
  );
}

function Faults({ failure }: { failure: ApiError }) {
  return (
    <div class="notice" role="alert" data-testid="faults">
      <strong>{t("faults")}</strong>
      <ul class="faults">
        {failure.message.split("\n").map((fault) => (
          <li key={fault}>{fault}</li>
        ))}
      </ul>
    </div>
  );
}
