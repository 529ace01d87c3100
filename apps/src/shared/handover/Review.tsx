import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Rulebook } from "../model/rulebook";
import { clockOf } from "../model/time";
import { Check } from "../ui/Check";
import { compare, type Handover } from "./model";
import { OpenItems } from "./OpenItems";
import { t } from "./text";

interface Props {
  book: Rulebook;
  offer: Handover;
  /** The way to accept. It is given the digest only while the list on screen is the one that was ticked as read. */
  children(digest: string | undefined): ComponentChildren;
}

/** An offer for the successor to read. Whatever changes meanwhile is marked, and takes their tick away. */
export function Review({ book, offer, children }: Props) {
  const [seen, setSeen] = useState({ offer, ticked: false });
  const changed = seen.offer.digest !== offer.digest;
  const read = seen.ticked && !changed;
  return (
    <>
      <p>{t("offeredBy", { name: offer.by.person.name, time: clockOf(offer.offered, book.timezone).slice(0, 5) })}</p>
      {offer.note && (
        <blockquote class="handover-note" data-testid="handover-note">
          {offer.note}
        </blockquote>
      )}
      <h2>{t("openItems", { count: offer.items.length })}</h2>
      <OpenItems book={book} items={compare(seen.offer.items, offer.items)} />
      {changed && (
        <p class="failure" role="alert" data-testid="list-changed">
          {t("listChanged")}
        </p>
      )}
      <Check name="read" checked={read} onChange={(ticked) => setSeen({ offer, ticked })}>
        {t("read")}
      </Check>
      {children(read ? offer.digest : undefined)}
    </>
  );
}
