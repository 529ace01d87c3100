import type { ComponentChildren } from "preact";
import { dayOf } from "../shared/model/time";
import { language } from "../shared/preferences";
import { useAction, useTitle } from "../shared/ui/hooks";
import { Icon } from "../shared/ui/Icon";
import { Failure } from "../shared/ui/Words";
import { type PageProps, stampOf, writes } from "./reading";
import { t } from "./text";
import { bookPath, dayAfter, linkTo } from "./view";

interface Props extends PageProps {
  /** The day that the gateway gave, once it has. */
  date?: string;
  onPrint(): void;
  onRefresh(): void;
  onRemark(): void;
  children?: ComponentChildren;
}

async function save(response: Response) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await response.blob());
  link.download = response.headers.get("Content-Disposition")?.match(/filename="(.+)"/)?.[1] ?? "";
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function Toolbar({ session, rulebook, view, date: given, onPrint, onRefresh, onRemark, children }: Props) {
  const date = given ?? view.date ?? dayOf(Date.now(), rulebook.timezone);
  const download = useAction();
  const csv = bookPath({ ...view, date }, { format: "csv", lang: language.value });
  useTitle([t(view.book), view.train, rulebook.name, given, "Vétel"].filter(Boolean).join(" · "));
  return (
    <div class="toolbar">
      <a class="button" href={linkTo({ ...view, date: dayAfter(date, -1) })} aria-label={t("dayBefore")}>
        ‹
      </a>
      <DayInput date={date} onPick={(picked) => location.assign(linkTo({ ...view, date: picked }))} />
      <a class="button" href={linkTo({ ...view, date: dayAfter(date, 1) })} aria-label={t("dayAfter")}>
        ›
      </a>
      {view.date && <a href={linkTo({ ...view, date: undefined })}>{t("today")}</a>}
      {view.book === "graph" && (
        <a href={linkTo({ ...view, as: view.as ? undefined : "table" })}>{t(view.as ? "asGraph" : "asTable")}</a>
      )}
      {children}
      <p class="muted">{!writes(session) && t("journalled")}</p>
      {writes(session) ? (
        <button type="button" disabled={!given} data-testid="remark-book" onClick={onRemark}>
          <Icon name="write" /> {t("addRemark")}
        </button>
      ) : (
        <button type="button" onClick={onRefresh}>
          {t("refresh")}
        </button>
      )}
      <button
        type="button"
        disabled={download.busy}
        data-testid="csv"
        onClick={() => download.run(async () => save(await session.fetch(csv)))}
      >
        {t("csv")}
      </button>
      <button type="button" disabled={!given} data-testid="print" onClick={onPrint}>
        {t("print")}
      </button>
      <Failure failure={download.failure} />
    </div>
  );
}

/** A date that is being typed passes through other dates, so it counts only on Enter or on leaving the field. */
function DayInput({ date, onPick }: { date: string; onPick(date: string): void }) {
  const pick = (input: HTMLInputElement) => input.value !== date && input.checkValidity() && onPick(input.value);
  return (
    <input
      type="date"
      required
      min="2000-01-01"
      max="2200-12-31"
      aria-label={t("date")}
      defaultValue={date}
      key={date}
      onPointerDown={({ currentTarget }) => delete currentTarget.dataset.typed}
      onKeyDown={({ key, currentTarget }) => {
        currentTarget.dataset.typed = "yes";
        if (key === "Enter") pick(currentTarget);
      }}
      onChange={({ currentTarget }) => currentTarget.dataset.typed || pick(currentTarget)}
      onBlur={({ currentTarget }) => pick(currentTarget)}
    />
  );
}

interface HeadingProps extends Pick<PageProps, "session" | "rulebook"> {
  title: string;
  date: string;
  number: number;
  printed: number;
}

/** What heads every printed page. */
export function PrintHeading({ session, rulebook, title, date, number, printed }: HeadingProps) {
  const name = session.account.value?.person.name ?? "";
  return (
    <div class="print-heading" data-testid="print-heading">
      <strong>
        {title} · {rulebook.number} {rulebook.name} · {date}
      </strong>
      <span>
        {t("printed", { time: stampOf(printed, rulebook.timezone), name })} · {t("asOf", { number })}
      </span>
    </div>
  );
}
