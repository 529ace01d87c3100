import { useEffect, useState } from "preact/hooks";
import type { Session } from "../../shared/link/session";
import { dayOf } from "../../shared/model/time";
import { local } from "../../shared/preferences";
import { t as shared } from "../../shared/text";
import { Retry } from "../../shared/ui/Gate";
import { useLoaded } from "../../shared/ui/hooks";
import { Failure } from "../../shared/ui/Words";
import { Bars, Table, Trend } from "./Charts";
import { daysAfter, type Figures, type LineFigures, type Metric, metrics } from "./model";
import { t } from "./text";
import { basisName, valueName } from "./wording";

const PERIODS = [7, 30, 90];

const today = () => dayOf(Date.now(), Intl.DateTimeFormat().resolvedOptions().timeZone);
const lastDays = (days: number) => ({ first: daysAfter(today(), 1 - days), last: today() });
const read = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
const lineName = ({ number, name }: LineFigures) => `${number} ${name}`;

/** What is chosen is kept in the address, so that the view has a link. */
function useChoice() {
  const [given, setGiven] = useState(read);
  useEffect(() => {
    const follow = () => setGiven(read());
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  const choose = (change: Record<string, string>) => {
    const kept = Object.entries({ ...given, view: "figures", ...change }).filter(([, value]) => value);
    location.hash = String(new URLSearchParams(kept));
  };
  return { ...lastDays(7), only: "", tables: "", ...given, choose };
}

/** Read-back errors, response times and overdue exchanges, by line, form and day, and never by person. */
export function FiguresView({ session }: { session: Session }) {
  const { first, last, only, tables, choose } = useChoice();
  const query = String(new URLSearchParams({ from: first, to: last }));
  const figures = useLoaded(query, () => session.get<Figures>(`/figures?${query}`));
  const lines = figures.value?.lines ?? [];
  const line = lines.length === 1 ? lines[0] : lines.find(({ line }) => line === only);
  return (
    <section class="figures-view" aria-label={t("figures")} data-testid="figures" aria-busy={figures.busy}>
      <form
        key={query}
        onSubmit={(event) => {
          event.preventDefault();
          const typed = new FormData(event.currentTarget);
          const period = { first: String(typed.get("first")), last: String(typed.get("last")) };
          if (period.first === first && period.last === last) figures.reload();
          else choose(period);
        }}
      >
        <label class="field">
          <span>{t("first")}</span>
          <input type="date" name="first" required defaultValue={first} />
        </label>
        <label class="field">
          <span>{t("last")}</span>
          <input type="date" name="last" required defaultValue={last} />
        </label>
        <button type="submit" class="primary">
          {t("show")}
        </button>
        {PERIODS.map((days) => (
          <button key={days} type="button" onClick={() => choose(lastDays(days))}>
            {t("lastDays", { days })}
          </button>
        ))}
        <label class="field">
          <span>{shared("line")}</span>
          <select value={line?.line ?? ""} onChange={(event) => choose({ only: event.currentTarget.value })}>
            {lines.length !== 1 && <option value="">{t("allLines")}</option>}
            {lines.map((one) => (
              <option key={one.line} value={one.line}>
                {lineName(one)}
              </option>
            ))}
          </select>
        </label>
        <button type="button" data-testid="figures-as" onClick={() => choose({ tables: tables ? "" : "1" })}>
          {t(tables ? "asCharts" : "asTables")}
        </button>
      </form>
      <p class="muted" role="status">
        {t(figures.busy ? "counting" : "nobody")}
      </p>
      <Failure failure={figures.failure} />
      {figures.failure ? <Retry onClick={figures.reload} /> : null}
      {figures.value && <Results figures={figures.value} line={line} tables={Boolean(tables)} />}
    </section>
  );
}

function Results({ figures, line, tables }: { figures: Figures; line?: LineFigures; tables: boolean }) {
  const { total, days } = line ?? figures;
  const byDay = days.map((day) => ({ ...day, label: day.date }));
  const parts = line
    ? line.forms.map((form) => ({ ...form, label: local(form.title) || form.form }))
    : figures.lines.map((one) => ({ ...one.total, label: lineName(one) }));
  const partsName = t(line ? "byForm" : "byLine");
  const untimed = (line ? [line] : figures.lines).filter(({ timed }) => !timed);
  return (
    <>
      {figures.expired && <p class="forewarning">{t("expired")}</p>}
      {untimed.length > 0 && <p class="forewarning">{t("untimed", { lines: untimed.map(lineName).join(", ") })}</p>}
      {tables ? (
        <>
          <Table
            caption={partsName}
            heading={line ? t("form") : shared("line")}
            rows={[...parts, { ...total, label: t("total") }]}
          />
          <Table caption={t("byDay")} heading={t("day")} rows={byDay} />
        </>
      ) : (
        <div class="figure-cards">
          {(Object.keys(metrics) as Metric[]).map((metric) => {
            const whole = metrics[metric](total);
            return (
              <article key={metric} data-testid="figure" data-metric={metric}>
                <h2>{t(metric)}</h2>
                <p class="figure-total" data-testid="figure-total">
                  <strong>{valueName(whole)}</strong> <span class="muted">{basisName(whole)}</span>
                </p>
                <small class="muted">{t(`${metric}.is`)}</small>
                {whole.basis > 0 && (
                  <>
                    <h3>{t("byDay")}</h3>
                    <Trend metric={metric} rows={byDay} />
                    <h3>{partsName}</h3>
                    <Bars metric={metric} rows={parts} />
                  </>
                )}
              </article>
            );
          })}
        </div>
      )}
    </>
  );
}
