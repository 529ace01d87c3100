import { useMemo, useState } from "preact/hooks";
import type { Column, Row } from "../shared/graph/model";
import { linePath } from "../shared/link/http";
import { local } from "../shared/preferences";
import { newId } from "../shared/storage";
import { Dialog } from "../shared/ui/Dialog";
import { useAction } from "../shared/ui/hooks";
import { Failure } from "../shared/ui/Words";
import type { PageProps } from "./reading";
import { textOf } from "./Table";
import { t } from "./text";

const MAX_TEXT = 2000;

interface Props extends PageProps {
  date: string;
  /** Without a row the remark is on the whole book. Without columns it cannot be a correction. */
  row?: Pick<Row, "id" | "cells">;
  columns?: Column[];
  onWritten(): void;
  onClose(): void;
}

export function RemarkDialog({ session, rulebook, view, date, row, columns, onWritten, onClose }: Props) {
  const [text, setText] = useState("");
  const [correction, setCorrection] = useState(false);
  const [chosen, setChosen] = useState("");
  const column = correction ? chosen : "";
  // The same words keep their id, so that sending them again after a lost answer enters them once.
  // biome-ignore lint/correctness/useExhaustiveDependencies: see above
  const id = useMemo(newId, [text, correction, column]);
  const { busy, failure, run } = useAction();
  const send = async () => {
    const body = { id, book: view.book, date, train: view.train, row: row?.id, correction, column, text };
    await session.fetch(`${linePath(rulebook.id)}/books/remarks`, { method: "POST", body });
    onWritten();
    onClose();
  };
  const filled = columns?.filter(({ id }) => row?.cells[id]).slice(0, 4);
  return (
    <Dialog title={t(row ? "onRow" : "onBook")} onClose={onClose}>
      <form
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          run(send);
        }}
      >
        {!!filled?.length && <p class="muted">{filled.map(({ id }) => textOf(row?.cells[id])).join(" · ")}</p>}
        {row && columns && (
          <fieldset class="field">
            <legend>{t("kind")}</legend>
            <div class="choices">
              {(["remark", "correction"] as const).map((kind) => (
                <label key={kind}>
                  <input
                    type="radio"
                    name="kind"
                    checked={correction === (kind === "correction")}
                    data-testid={`kind-${kind}`}
                    onChange={() => setCorrection(kind === "correction")}
                  />
                  {t(kind)}
                </label>
              ))}
            </div>
          </fieldset>
        )}
        {correction && (
          <label class="field">
            <span>{t("what")}</span>
            <select value={chosen} data-testid="column" onChange={(event) => setChosen(event.currentTarget.value)}>
              <option value="">{t("wholeRow")}</option>
              {columns?.map(({ id, title }) => (
                <option key={id} value={id}>
                  {local(title)}: {textOf(row?.cells[id]).slice(0, 40) || "–"}
                </option>
              ))}
            </select>
          </label>
        )}
        <label class="field">
          <span>{t(column ? "rightValue" : "text")}</span>
          <textarea
            rows={3}
            required
            maxLength={MAX_TEXT}
            value={text}
            data-testid="remark-text"
            onInput={(event) => setText(event.currentTarget.value)}
          />
        </label>
        <p class="muted">{t("forGood")}</p>
        <Failure failure={failure} />
        <button type="submit" class="primary" disabled={busy || !text.trim()} data-testid="write">
          {t("write")}
        </button>
      </form>
    </Dialog>
  );
}
