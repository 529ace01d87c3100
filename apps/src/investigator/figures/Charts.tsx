import { axisTop, type Metric, metrics, type Reading, type Row } from "./model";
import { t } from "./text";
import { amountName, basisName, valueName } from "./wording";

interface Props {
  metric: Metric;
  rows: Row[];
}

/** Counts are written under the columns up to this many days, and dates at most this often. */
const COUNTED_DAYS = 16;
const DATES = 7;
const TOP = 20;
const HEIGHT = 110;
const BASE = TOP + HEIGHT;

const percent = (part: number) => `${(100 * part).toFixed(3)}%`;

/** A column for each day. A day with nothing to measure has none, and a day with a zero has a stub. */
export function Trend({ metric, rows }: Props) {
  const days = rows.map((row) => ({ date: row.label, ...metrics[metric](row) }));
  const [first] = days;
  if (!first) return null;
  const top = axisTop(days);
  const y = (amount: number) => BASE - (HEIGHT * amount) / top;
  const counted = days.length <= COUNTED_DAYS;
  const dateEvery = Math.ceil(days.length / DATES);
  const across = (slots: number) => percent(slots / days.length);
  const column = (at: number, amount: number, kind: string) => {
    const height = Math.max(2, BASE - y(amount));
    return <rect class={kind} x={across(at + 0.2)} width={across(0.6)} y={BASE - height} height={height} />;
  };
  return (
    <svg class="trend" height={BASE + 38} role="img" aria-label={t("trendOf", { what: t(metric) })}>
      {[0, top / 2, top].map((tick) => (
        <g key={tick}>
          <line x1="0" x2="100%" y1={y(tick)} y2={y(tick)} />
          <text class="tick" x="-6" y={y(tick) + 4}>
            {amountName(tick, first)}
          </text>
        </g>
      ))}
      {counted && (
        <text class="tick" x="-6" y={BASE + 32}>
          {t("count")}
        </text>
      )}
      {days.map((day, at) => (
        <g key={day.date} data-testid="day" data-basis={day.basis}>
          <title>{`${day.date}: ${valueName(day)}, ${basisName(day)}`}</title>
          {day.basis > 0 && day.tail !== undefined && column(at, day.tail, "tail")}
          {day.basis > 0 && column(at, day.value, "value")}
          {(days.length - 1 - at) % dateEvery === 0 && (
            <text x={across(at + 0.5)} y={BASE + 16}>
              {day.date.slice(5)}
            </text>
          )}
          {counted && (
            <text x={across(at + 0.5)} y={BASE + 32}>
              {countOf(day)}
            </text>
          )}
        </g>
      ))}
    </svg>
  );
}

const countOf = ({ basis, part }: Reading) => (!basis ? "–" : part === undefined ? basis : `${part}/${basis}`);

/** A bar for each line or form that has something to measure, the worst first. */
export function Bars({ metric, rows }: Props) {
  const bars = rows
    .map((row) => ({ label: row.label, ...metrics[metric](row) }))
    .filter(({ basis }) => basis > 0)
    .sort((a, b) => b.value - a.value || b.basis - a.basis);
  const top = axisTop(bars);
  return (
    <ul class="figure-bars">
      {bars.map((bar) => (
        <li key={bar.label} data-testid="bar">
          <span>{bar.label}</span>
          <svg height="14" aria-hidden="true">
            <rect class="origin" width="2" height="14" />
            {bar.tail !== undefined && <rect class="tail" width={percent(bar.tail / top)} y="0.5" height="13" />}
            <rect class="value" width={percent(bar.value / top)} height="14" />
          </svg>
          <strong>{valueName(bar)}</strong>
          <small class="muted">{basisName(bar)}</small>
        </li>
      ))}
    </ul>
  );
}

/** The same figures as the charts, with every count. */
export function Table({ caption, heading, rows }: { caption: string; heading: string; rows: Row[] }) {
  const names = Object.keys(metrics) as Metric[];
  return (
    <table class="figure-table" data-testid="figures-table">
      <caption>{caption}</caption>
      <thead>
        <tr>
          {[heading, t("requests"), ...names.map((name) => t(name))].map((title) => (
            <th key={title} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.label}>
            <th scope="row">{row.label}</th>
            <td>{row.requests}</td>
            {names.map((name) => {
              const reading = metrics[name](row);
              return (
                <td key={name}>
                  {valueName(reading)} {reading.basis > 0 && <small class="muted">({basisName(reading)})</small>}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
