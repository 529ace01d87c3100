import { EventLines } from "../shared/calls/EventLines";
import {
  type Entry,
  type Holder,
  isMessage,
  isTransmission,
  type Message,
  type Person,
  repeats,
  type Seal,
} from "../shared/model/api";
import { occasionOf } from "../shared/model/calls";
import { attemptsAt, isAttempt, isPhoneIn, isPhoneNumber } from "../shared/model/phone";
import type { Rulebook } from "../shared/model/rulebook";
import { fieldName, holderName, valueName } from "../shared/names";
import { PhoneLines } from "../shared/phone/PhoneLines";
import { Icon } from "../shared/ui/Icon";
import { MessageLines } from "../shared/ui/Journal";
import { AttemptRecord } from "./Attempts";
import { compareReadBack, isExpired } from "./story";
import { t } from "./text";
import { kindName } from "./titles";
import { VoiceLines } from "./Voice";

interface Props {
  book: Rulebook;
  entry: Entry;
  /** Those around it, which have a read-back's order and the attempts to deliver a message. */
  entries: Entry[];
  seal: Seal | undefined;
}

/** What an entry of any kind says. */
export function EntryLines({ book, entry, entries, seal }: Props) {
  const zone = book.timezone;
  if (isTransmission(entry)) return <VoiceLines entry={entry} seal={seal} />;
  if (occasionOf(entry)) return <EventLines entry={entry} zone={zone} />;
  if (isPhoneIn(entry) || isPhoneNumber(entry)) return <PhoneLines entry={entry} />;
  if (isAttempt(entry)) return <AttemptRecord statuses={[entry]} zone={zone} />;
  if (!isMessage(entry)) return <OtherLines entry={entry} />;
  return (
    <>
      <MessageLines book={book} entry={entry} />
      {repeats(entry.body.form) && <ReadBack book={book} entry={entry} entries={entries} />}
      {attemptsAt(entries, entry.number).map((statuses) => (
        <AttemptRecord key={statuses[0]?.number} statuses={statuses} zone={zone} />
      ))}
    </>
  );
}

/** Such as handovers and remarks. Of a kind that is new to this page, it shows whatever has a familiar shape. */
function OtherLines({ entry }: { entry: Entry }) {
  if (isExpired(entry)) {
    return (
      <p class="heading muted" data-testid="expired">
        <span class="tag">{t("expired")}</span> {kindName(entry.body.kind)} · {t("expiredWhy")}
      </p>
    );
  }
  const body = entry.body as Partial<Holder> & {
    from?: Holder;
    handover?: { note?: string };
    note?: unknown;
    text?: unknown;
  };
  const name = (person: Person | undefined) => (typeof person?.name === "string" ? person.name : "");
  const text = [body.text, body.note, body.handover?.note].find((one) => typeof one === "string");
  return (
    <div class="message">
      <p class="heading muted">
        <span>{kindName(entry.kind)}</span>
        <span>{typeof body.post === "string" ? holderName(body as Holder) : name(body.person)}</span>
        {name(body.from?.person) && (
          <span>{t(body.handover ? "handedOver" : "takenOver", { name: name(body.from?.person) })}</span>
        )}
      </p>
      {text && <p class="verbatim">{text}</p>}
    </div>
  );
}

function ReadBack({ book, entry, entries }: { book: Rulebook; entry: Entry<Message>; entries: Entry[] }) {
  if (entry.body.outcome === "ok") {
    return (
      <span class="tag good">
        <Icon name="check" /> {t("confirmed")}
      </span>
    );
  }
  if (!entry.body.mismatch) return null;
  return (
    <table class="comparison">
      <thead>
        <tr>
          <th scope="col">{t("field")}</th>
          <th scope="col">{t("said")}</th>
          <th scope="col" colSpan={2}>
            {t("heard")}
          </th>
        </tr>
      </thead>
      <tbody>
        {compareReadBack(book, entry, entries).map(({ field, said, heard, wrong }) => (
          <tr key={field} data-testid="comparison" data-field={field} data-state={wrong ? "wrong" : "right"}>
            <th scope="row">{fieldName(book, field)}</th>
            <td>{said ? valueName(book, field, said) : "–"}</td>
            <td>{valueName(book, field, heard)}</td>
            <td>
              <Icon name={wrong ? "cross" : "check"} /> {t(wrong ? "wrong" : "right")}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
