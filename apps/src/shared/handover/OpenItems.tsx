import type { Rulebook } from "../model/rulebook";
import { fieldName, formName, postName, valueName } from "../names";
import { Words } from "../ui/Words";
import { type Compared, idOf, type OpenItem } from "./model";
import { t } from "./text";

/** That there is none of these is said too, so that nobody wonders whether they were left out. */
const ALWAYS = ["emergency", "alarm", "permit", "order", "keys", "fault", "possession"];

const LOOKS: Record<string, string> = { "in-force": "good", "all-stop": "bad" };

const kindName = (kind: string) => t.maybe(`kind.${kind}`) ?? kind;

/** The list of a handover, kind by kind. */
export function OpenItems({ book, items }: { book: Rulebook; items: Compared[] }) {
  const kinds = [...new Set(items.map(({ item }) => item.kind))];
  const absent = ALWAYS.filter((kind) => !kinds.includes(kind)).map((kind) => kindName(kind).toLowerCase());
  return (
    <div class="open-items" data-testid="open-items">
      {kinds.map((kind) => (
        <div key={kind}>
          <h3>{kindName(kind)}</h3>
          <ul>
            {items
              .filter(({ item }) => item.kind === kind)
              .map(({ item, change }) => (
                <li
                  key={idOf(item)}
                  data-testid="open-item"
                  data-kind={kind}
                  data-state={item.status}
                  data-change={change}
                >
                  <p class="heading">
                    {change && <strong class="tag bad">{t(`change.${change}`)}</strong>}
                    <Facts book={book} item={item} />
                  </p>
                  <Words book={book} words={item.words} />
                </li>
              ))}
          </ul>
        </div>
      ))}
      {absent.length > 0 && <p class="muted">{t("noneOf", { kinds: absent.join(", ") })}</p>}
    </div>
  );
}

function Facts({
  book,
  item: { kind, key, train, form, post, place, track, legs, masterKey, status },
}: {
  book: Rulebook;
  item: OpenItem;
}) {
  if (kind === "condition") {
    return <span>{`${fieldName(book, "state")}: ${valueName(book, "state", status ?? "")}`}</span>;
  }
  const ends = legs?.flatMap(({ from, to }, at) =>
    legs[at - 1]?.to === from ? ` → ${to}` : `${at ? "; " : ""}${from} → ${to}`,
  );
  const where = kind === "closed-post" ? key : [place, track].filter(Boolean).join(" ");
  const by = post && postName(post);
  const facts = [
    form && formName(book, form),
    masterKey && t("masterKey", { key: masterKey }),
    where,
    ends?.join(""),
    kind === "emergency" ? t(by ? "raisedBy" : "raised", { post: by ?? "" }) : by,
  ];
  const look = LOOKS[status ?? ""] ?? (kind === "train" && status !== "halted" ? "" : "wary");
  return (
    <>
      {train && <strong>{train}</strong>}
      <span>{facts.filter(Boolean).join(" · ")}</span>
      {status && <span class={`tag ${look}`}>{t.maybe(`status.${status}`) ?? status}</span>}
    </>
  );
}
