import type { Person } from "../shared/model/api";
import { stampOf } from "../shared/model/time";
import { useLoaded } from "../shared/ui/hooks";
import { Failure } from "../shared/ui/Words";
import { type Archive, withQuery } from "./archive";
import { periodQuery, readPeriod } from "./query";
import { Choice, Filter, typedIn } from "./SearchForm";
import { t } from "./text";
import { linkTo, type View } from "./view";

const KINDS = [
  "searched",
  "viewed",
  "played",
  "exported",
  "book-read",
  "backlog-read",
  "sent-for-transcription",
] as const;
/** These say how the page asked, and not what for. */
const UNTOLD = ["kind", "newest", "limit", "page"];

interface Access {
  chain: string;
  number: number;
  time: string;
  kind: string;
  person: Person;
  device: string;
  details?: Record<string, string>;
}

/** Who searched, played and exported what, on all of one's lines. */
export function AccessView({ archive: { session, book }, view }: { archive: Archive; view: View }) {
  const { person, kind, page } = view;
  const period = readPeriod(view, book.timezone);
  const path = withQuery("/access", { person, kind, page, ...periodQuery(period ?? {}) });
  const record = useLoaded(path, async () => period && session.get<{ accesses: Access[]; next?: string }>(path));
  const submit = (form: HTMLFormElement) => {
    const link = linkTo({ line: view.line, view: "access", ...typedIn(form) });
    if (link === linkTo(view)) record.reload();
    else location.hash = link;
  };
  const kinds = KINDS.map((id): [string, string] => [id, t(`access.${id}`)]);
  return (
    <section class="access" aria-label={t("access")} data-testid="access" data-state={record.busy ? "busy" : "ready"}>
      <form
        key={path}
        onSubmit={(event) => {
          event.preventDefault();
          submit(event.currentTarget);
        }}
      >
        <Filter view={view} name="person" label={t("person")} />
        <Choice view={view} name="kind" label={t("did")} options={[["", t("any")], ...kinds]} />
        <Filter view={view} name="since" label={t("from")} type="datetime-local" />
        <Filter view={view} name="until" label={t("to")} type="datetime-local" />
        <button type="submit" class="primary">
          {t("search")}
        </button>
      </form>
      <Failure failure={record.failure} />
      {!period && <p class="failure">{t("badTime")}</p>}
      <table>
        <thead>
          <tr>
            {(["when", "who", "did", "details"] as const).map((column) => (
              <th key={column} scope="col">
                {t(column)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {record.value?.accesses.map((access) => (
            <AccessRow key={`${access.chain} ${access.number}`} access={access} zone={book.timezone} />
          ))}
        </tbody>
      </table>
      {record.value?.accesses.length === 0 && <p class="empty">{t("noAccess")}</p>}
      {record.value?.next && <a href={linkTo({ ...view, page: record.value.next })}>{t("older")}</a>}
      {page && <a href={linkTo({ ...view, page: undefined })}>{t("newest")}</a>}
    </section>
  );
}

function AccessRow({ access: { time, kind, person, device, details = {} }, zone }: { access: Access; zone: string }) {
  const { line, transmission, from, to } = details;
  const target = transmission
    ? { line, entry: transmission }
    : kind !== "searched" && from && { line, view: "timeline", from, to };
  const isTime = (name: string, value: string) =>
    ["from", "to"].includes(name) && value.includes("T") && Date.parse(value);
  const worded = (name: string, value: string) =>
    isTime(name, value) ? stampOf(value, zone) : name === "record" && value === "access" ? t("access") : value;
  const told = Object.entries(details)
    .filter(([name]) => !UNTOLD.includes(name))
    .map(([name, value]) => `${t.maybe(`asked.${name}`) ?? t.maybe(name) ?? name}: ${worded(name, value)}`)
    .join(" · ");
  return (
    <tr data-testid="access-row" data-kind={kind} data-transmission={transmission}>
      <td>
        <time dateTime={time}>{stampOf(time, zone)}</time>
      </td>
      <td>
        {person.name} <small class="muted">{`${person.id} · ${device}`}</small>
      </td>
      <td>{t.maybe(`access.${kind}`) ?? kind}</td>
      <td>{target ? <a href={linkTo(target)}>{told}</a> : told}</td>
    </tr>
  );
}
