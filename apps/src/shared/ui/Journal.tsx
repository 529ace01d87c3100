import { EventLines } from "../calls/EventLines";
import { isOfPost } from "../handover/model";
import { PostChangeLines } from "../handover/PostChangeLines";
import {
  type Entry,
  isMessage,
  isSpoken,
  isTransmission,
  type Message,
  type Person,
  reasonsOf,
  type Seal,
  sealsOf,
} from "../model/api";
import { isCallEvent, isEmergencyEvent, occasionOf } from "../model/calls";
import { isPhoneIn, isPhoneNumber } from "../model/phone";
import { isDesk } from "../model/posts";
import type { Rulebook } from "../model/rulebook";
import { clockOf, spanOf } from "../model/time";
import { callNameOf, fieldName, formName, holderName, phoneName, postName } from "../names";
import { Deliveries, isEventful } from "../phone/Deliveries";
import { AsSent, ChannelTag, PhoneLines } from "../phone/PhoneLines";
import { t as phone } from "../phone/text";
import { language, local } from "../preferences";
import { t } from "../text";
import { useDuty } from "./context";
import { Icon } from "./Icon";
import { Made } from "./Made";
import { AudioFault, Cautions, Outcome, PersonName, Reasons, Simulated, Words } from "./Words";

/** Kinds that say nothing to staff, or that are shown with another entry. */
const UNLISTED = ["snapshot", "expiry", "expired", "transmission-end", "attempt"];

type Remark = { person?: Person; text: string };
type Owner = { gateway: string; solo?: boolean; by?: string; reason?: string };

const isOwner = (entry: Entry): entry is Entry<Owner> => entry.kind === "owner";
const isRemark = (entry: Entry): entry is Entry<Remark> => entry.kind === "remark";

/** The latest entries that pass a filter, newest first. */
export function Journal({ shows, most }: { shows(entry: Entry): boolean; most: number }) {
  const all = useDuty().duty.feed.entries.value;
  const seals = sealsOf(all);
  const shown = all.filter((entry) => !UNLISTED.includes(entry.kind) && shows(entry)).slice(-most);
  if (shown.length === 0) return <p class="empty">{t("noEntries")}</p>;
  return (
    <ol class="journal" data-testid="journal">
      {shown.reverse().map((entry) => (
        <JournalRow key={entry.number} entry={entry} seal={seals.get(entry.number)} />
      ))}
    </ol>
  );
}

/** It reads a signal, and so is drawn again only when that or its entry changes, not with each new entry. */
function JournalRow({ entry, seal }: { entry: Entry; seal: Seal | undefined }) {
  const { duty, book } = useDuty();
  // The attempts for a desk's open exchange are on its card in the queue.
  const onCard = (number = 0) => {
    const open = duty.feed.state.value.exchanges[number];
    return open && isDesk(duty.post) && [open.speaker, open.listener].includes(duty.post);
  };
  return (
    <li data-testid="entry" lang={language.value} {...entryMarks(entry)}>
      <time dateTime={entry.time}>{clockOf(entry.time, book.timezone)}</time>
      <EntryLines book={book} entry={entry} seal={seal} />
      {isMessage(entry) && (
        <Deliveries
          of={(delivery) => delivery.entry === entry.number && isEventful(delivery) && !onCard(delivery.exchange)}
        />
      )}
    </li>
  );
}

/** What an entry of any kind says. */
export function EntryLines({ book, entry, seal }: { book: Rulebook; entry: Entry; seal?: Seal }) {
  if (isMessage(entry)) return <MessageLines book={book} entry={entry} />;
  if (occasionOf(entry)) return <EventLines entry={entry} zone={book.timezone} />;
  if (isPhoneIn(entry) || isPhoneNumber(entry)) return <PhoneLines entry={entry} />;
  if (isOfPost(entry)) return <PostChangeLines book={book} entry={entry} />;
  if (isRemark(entry)) return <RemarkLines remark={entry.body} />;
  if (isOwner(entry)) return <OwnerLines owner={entry.body} />;
  return <EventLine entry={entry} seal={seal} zone={book.timezone} />;
}

function OwnerLines({ owner: { gateway, solo, by, reason } }: { owner: Owner }) {
  return (
    <div class="message">
      <p class="heading muted">
        {t("kind.owner")}: {gateway} {solo && <span class="tag wary">{t("solo")}</span>}
      </p>
      {by && <p>{[by, reason].filter(Boolean).join(": ")}</p>}
    </div>
  );
}

function RemarkLines({ remark }: { remark: Remark }) {
  return (
    <div class="message">
      <p class="heading muted">
        <span>{t("kind.remark")}</span> <PersonName person={remark.person} />
      </p>
      <p>{remark.text}</p>
    </div>
  );
}

/** The attributes by which a test or a style finds an entry. */
export function entryMarks(entry: Entry) {
  const message = isMessage(entry) ? entry.body : undefined;
  return {
    "data-number": entry.number,
    "data-kind": entry.kind,
    "data-event": isCallEvent(entry) || isEmergencyEvent(entry) || isPhoneIn(entry) ? entry.body.event : undefined,
    "data-channel": message?.channel,
    "data-form": message?.form,
    "data-train": message?.train,
    "data-outcome": message?.outcome,
    "data-speaker": isTransmission(entry) ? entry.body.post : message?.speaker,
  };
}

/** A message as it was recorded: who said what to whom, and what became of it. */
export function MessageLines({ book, entry: { kind, body } }: { book: Rulebook; entry: Entry<Message> }) {
  return (
    <div class="message">
      <p class="heading">
        <strong>{kind === "alarm" ? t("alarm") : formName(book, body.form)}</strong>
        {kind !== "alarm" && <Outcome outcome={body.outcome} />}
        {body.correction && (
          <span class="tag wary" data-testid="correction">
            {t("correction")}
          </span>
        )}
        <ChannelTag channel={body.channel} />
        <Made book={book} message={body} />
        {body.unverified && (
          <span class="tag wary" data-testid="unverified">
            {phone("unverified")}
          </span>
        )}
        {body.speaker && (
          <span class="muted">
            {postName(body.speaker)} <Simulated person={body.person} />{" "}
            {body.listener && `→ ${postName(body.listener)}`} {body.byPhone && `(${phoneName(body.byPhone)})`}
          </span>
        )}
      </p>
      <Words book={book} words={body.words} />
      {body.asSent && <AsSent text={body.asSent} />}
      {body.received && !body.asSent && (
        <p data-testid="received">
          <span class="muted">{t("typedAs")}</span> {body.received}
        </p>
      )}
      {body.mismatch && (
        <p class="wrong">
          {t("wrongFields", { fields: body.mismatch.map((field) => fieldName(book, field)).join(", ") })}
        </p>
      )}
      <Reasons reasons={reasonsOf(body)} />
      {body.confirmedBy && body.confirmedBy.post !== body.speaker && (
        <p class="muted" data-testid="confirmed-by">
          {isSpoken(body)
            ? t(body.outcome === "ok" ? "confirmedBy" : "loggedBy", { who: holderName(body.confirmedBy) })
            : phone("confirmedBy", { who: holderName(body.confirmedBy) })}
        </p>
      )}
      <AudioFault message={body} />
      <Cautions warnings={body.warnings} />
      {body.alarms?.map(({ number, text }) => (
        <p key={number} class="wrong">
          <Icon name="warning" /> {local(text)}
        </p>
      ))}
      {body.unrecorded && (
        <p class="wrong">
          {t(body.kept ? "keptAt" : "deliveredEarly", { time: clockOf(body.unrecorded, book.timezone) })}
        </p>
      )}
    </div>
  );
}

function EventLine({ entry, seal, zone }: { entry: Entry; seal: Seal | undefined; zone: string }) {
  const holder = isTransmission(entry) ? entry.body : undefined;
  return (
    <p class="heading muted">
      <span>
        {isTransmission(entry) && <Icon name="speaker" />} {t.maybe(`kind.${entry.kind}`) ?? entry.kind}{" "}
        {seal && spanOf(seal.durationMs)}
      </span>
      {holder && (
        <span>
          {holderName(holder)}
          {isTransmission(entry) && ` · ${callNameOf(entry.body)}`}
          {holder.kept && ` · ${t("spokenAt", { time: clockOf(holder.kept, zone) })}`}
        </span>
      )}
    </p>
  );
}
