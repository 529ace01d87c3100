import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ApiError } from "../shared/link/http";
import type { LineName } from "../shared/model/api";
import { explain } from "../shared/names";
import { language } from "../shared/preferences";
import { t as shared } from "../shared/text";
import { Icon } from "../shared/ui/Icon";
import { type OwnRoster, reachOf } from "./roster";
import { t } from "./text";

export const lineTitle = ({ number, name }: LineName) => `${number} ${name}`;

export const timeOf = (instant: string, dateStyle?: "medium") =>
  new Date(instant).toLocaleString(language.value === "hu" ? "hu" : "en-GB", { dateStyle, timeStyle: "short" });

/** Tells an administrator who is limited to some lines what follows from that. */
export function Reach({ roster, text }: { roster: OwnRoster; text: "reach" | "importReach" }) {
  const titles = new Map(roster.lines.map((line) => [line.id, lineTitle(line)]));
  const lines = reachOf(roster).map((id) => titles.get(id) ?? id);
  if (!lines.length) return null;
  return (
    <p class="muted" data-testid="reach">
      {t(text, { lines: lines.join(", ") })}
    </p>
  );
}

export function Problem({ failure }: { failure: unknown }) {
  if (!failure) return null;
  return (
    <p class="failure" role="alert" data-testid="failure">
      <Icon name="warning" /> {(failure instanceof ApiError && t.maybe(`error.${failure.code}`)) || explain(failure)}
    </p>
  );
}

export function Done({ text }: { text: string | false | undefined }) {
  return (
    <p class="done" role="status" data-testid={text ? "done" : undefined}>
      {text && (
        <>
          <Icon name="check" /> {text}
        </>
      )}
    </p>
  );
}

/** A button for what cannot be undone. It first says what will follow, with the focus on the way back. */
export function Drastic({
  name,
  label,
  why,
  onConfirm,
}: {
  name: string;
  label: string;
  why: string;
  onConfirm(): void;
}) {
  const [asking, setAsking] = useState<boolean>();
  const focused = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    if (asking !== undefined) focused.current?.focus();
  }, [asking]);
  if (!asking) {
    return (
      <button ref={focused} type="button" class="drastic" data-testid={name} onClick={() => setAsking(true)}>
        {label}
      </button>
    );
  }
  const confirm = () => {
    setAsking(false);
    onConfirm();
  };
  return (
    <div class="notice" role="alert">
      <p>{why}</p>
      <div class="buttons">
        <button ref={focused} type="button" onClick={() => setAsking(false)}>
          {shared("cancel")}
        </button>
        <button type="button" class="danger" data-testid="confirm" onClick={confirm}>
          {label}
        </button>
      </div>
    </div>
  );
}
