import type { Entry } from "../model/api";
import type { Rulebook } from "../model/rulebook";
import { holderName } from "../names";
import { t as shared } from "../text";
import type { PostChange } from "./model";
import { OpenItems } from "./OpenItems";
import { t } from "./text";

/** An entry about who holds a post. A handover unfolds into the list that was accepted. */
export function PostChangeLines({ book, entry: { kind, body } }: { book: Rulebook; entry: Entry<PostChange> }) {
  const { from, handover, person } = body;
  const note = body.note ?? handover?.note;
  const another = from && from.person.id !== person.id && !from.person.simulated;
  return (
    <div class="message">
      <p class="heading muted">
        <span>{t.maybe(`entry.${kind}`) ?? shared.maybe(`kind.${kind}`)}</span>
        <span>{holderName(body)}</span>
      </p>
      {another && (
        <p class={handover ? undefined : "wrong"} data-testid="taken-from">
          {t(handover ? "handedOverBy" : "takenFrom", { name: from.person.name })}
        </p>
      )}
      {note && <blockquote class="handover-note">{note}</blockquote>}
      {handover && (
        <details>
          <summary>{t("openItems", { count: handover.items.length })}</summary>
          <OpenItems book={book} items={handover.items.map((item) => ({ item }))} />
        </details>
      )}
    </div>
  );
}
