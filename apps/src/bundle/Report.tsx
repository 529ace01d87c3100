import { useEffect, useMemo } from "preact/hooks";
import { EntryLines } from "../investigator/EntryLines";
import { markExpired } from "../investigator/story";
import { Diagram } from "../shared/diagram/Diagram";
import { isMessage, sealsOf } from "../shared/model/api";
import { emptyState } from "../shared/model/ledger";
import { isAttempt } from "../shared/model/phone";
import { clockOf, dayOf, offsetOf, spanOf, stampOf } from "../shared/model/time";
import { holderName } from "../shared/names";
import type { Bundle } from "./data";
import { GraphSheets } from "./GraphSheets";
import { Header, Limits, Transcripts } from "./parts";
import { t } from "./text";

/** The journal's own housekeeping, and what is told with another entry. */
const UNTOLD = ["transmission-end", "snapshot", "owner"];
/** How far from an entry its read-back's order and its deliveries are looked for. */
const NEAR = 300;

export function Report({ bundle }: { bundle: Bundle }) {
  return (
    <div class="report" data-testid="report">
      <Header bundle={bundle} page="report">
        <button type="button" class="primary" onClick={() => print()}>
          {t("print")}
        </button>
      </Header>
      <main>
        <Facts bundle={bundle} />
        <Limits bundle={bundle} />
        <p class="muted">{t("howToCheck")}</p>
        <Start bundle={bundle} />
        {bundle.graphs.map((graph) => (
          <GraphSheets key={graph.date} graph={graph} book={bundle.book} range={bundle.range} />
        ))}
        {bundle.graphs.length === 0 && <p>{t("noGraph")}</p>}
        <Entries bundle={bundle} />
      </main>
    </div>
  );
}

function Facts({ bundle: { summary, book, versions } }: { bundle: Bundle }) {
  const stamp = (time: string) => stampOf(time, book.timezone);
  const { mix, expiredBodies, expiredAudio } = summary;
  const facts = {
    range: `${stamp(summary.from ?? summary.since)} – ${stamp(summary.to ?? summary.until)}`,
    entries: summary.entries > 0 ? `${summary.entries} (${summary.first}–${summary.last})` : "0",
    transmissions: String(summary.transmissions),
    expired: expiredBodies + expiredAudio > 0 && t("expiredCounts", { expiredBodies, expiredAudio }),
    mix: mix ? t("mixFrom", { time: stamp(mix.start), length: spanOf(mix.seconds * 1000) }) : t("noMix"),
    rulebook: versions.map(({ number, hash }) => `${hash} (#${number})`).join(", "),
    made: `${stamp(summary.made)} · ${summary.by}`,
    fingerprint: summary.fingerprint,
  };
  return (
    <dl class="report-facts">
      {Object.entries(facts).map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{t(`fact.${name as keyof typeof facts}`)}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** On screen a long line scrolls. On paper it must shrink instead. */
function scaleDiagram({ type }: Event) {
  const drawing = document.querySelector(".report-start .diagram > div > svg");
  if (type === "afterprint") drawing?.removeAttribute("viewBox");
  else drawing?.setAttribute("viewBox", `0 0 ${drawing.getAttribute("width")} ${drawing.getAttribute("height")}`);
}

function Start({ bundle: { start, book } }: { bundle: Bundle }) {
  useEffect(() => {
    for (const type of ["beforeprint", "afterprint"]) addEventListener(type, scaleDiagram);
  }, []);
  const tables = Object.entries(start?.state ?? {}).filter(([, table]) => table !== null);
  return (
    <section class="report-start">
      <h2>
        {t("start")} <small class="muted">{t("onlySigned")}</small>
      </h2>
      {start ? (
        <Diagram book={book} state={{ ...emptyState, ...Object.fromEntries(tables) }} holders={start.holders} />
      ) : (
        <p>{t("startExpired")}</p>
      )}
      <p>{start?.holders.map(holderName).join("; ")}</p>
    </section>
  );
}

function Entries({ bundle }: { bundle: Bundle }) {
  const { entries } = bundle;
  const zone = bundle.book.timezone;
  const marked = useMemo(() => entries.map(markExpired), [entries]);
  const seals = useMemo(() => sealsOf(marked), [marked]);
  return (
    <section class="report-entries">
      <h2>
        {t("fact.entries")} <small class="muted">{t("untold")}</small>
      </h2>
      <table>
        <thead>
          <tr>
            <th scope="col">{t("number")}</th>
            <th scope="col">{t("time")}</th>
            <th scope="col">{t("entry")}</th>
          </tr>
        </thead>
        <tbody>
          {entries.map((entry, at) => {
            const { number, time, audio } = entry;
            const expiredBy = entry.expiredBy ?? entry.audioExpiredBy;
            const near = marked.slice(Math.max(0, at - NEAR), at + NEAR + 1);
            const told = isAttempt(entry) && near.some((one) => isMessage(one) && one.number === entry.body?.entry);
            if (told || UNTOLD.includes(entry.kind)) return null;
            return (
              <tr key={number} data-testid="report-entry" data-kind={entry.kind}>
                <th scope="row">
                  {entry.outsideRange ? number : <a href={`replay.html#entry=${number}`}>{number}</a>}
                </th>
                <td>
                  <strong>{clockOf(time, zone)}</strong>{" "}
                  <small>
                    {dayOf(time, zone)} {offsetOf(time, zone)}
                  </small>
                </td>
                <td>
                  {entry.outsideRange && <span class="tag">{t("outside")}</span>}
                  <EntryLines
                    book={bundle.bookAt(number)}
                    entry={markExpired(entry)}
                    entries={near}
                    seal={seals.get(number)}
                  />
                  {audio && <a href={audio}>{audio}</a>}
                  {expiredBy && <p>{t(entry.expiredBy ? "expiredBy" : "audioExpiredBy", { number: expiredBy })}</p>}
                  {entry.kind === "transmission" && <Transcripts bundle={bundle} transmission={number} />}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}
