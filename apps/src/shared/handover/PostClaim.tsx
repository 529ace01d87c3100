import { useEffect, useState } from "preact/hooks";
import { OffPost } from "../calls/OffPost";
import { hasCode, linePath } from "../link/http";
import type { Seat, Session } from "../link/session";
import type { Holder, Snapshot } from "../model/api";
import { isDesk, samePost } from "../model/posts";
import type { Rulebook } from "../model/rulebook";
import { clockOf, dayOf } from "../model/time";
import { postName } from "../names";
import { stored } from "../storage";
import { t as shared } from "../text";
import { Gate } from "../ui/Gate";
import { useAction, useArmed, useLoaded } from "../ui/hooks";
import { SessionLost } from "../ui/SignedIn";
import { Failure } from "../ui/Words";
import type { Handovers } from "./model";
import { Review } from "./Review";
import { t } from "./text";

const POLL_MS = 1_500;
/** A gateway that is slow to say who holds a post must not keep anybody from it, or from the emergency button. */
const PATIENCE_MS = 5_000;

/** The line on which a post was last asked for in this browser. */
export const lastLine = stored<string>("localStorage", "line");

interface Props {
  session: Session;
  seat: Seat;
  /** Nobody stands in the way any more, or that cannot be found out: taking the post will tell. */
  onFree(): void;
  onCancel(): void;
}

/** Stands between a person and a post that another holds: they accept its handover, or take it over. */
export function PostClaim({ session, seat, onFree, onCancel }: Props) {
  const path = linePath(seat.line);
  const [found, setFound] = useState<{ holder: Holder; handovers: Handovers }>();
  const { busy, failure, run } = useAction();
  const book = useLoaded(`${Boolean(found)}`, async () => found && session.get<Rulebook>(path)).value;
  // biome-ignore lint/correctness/useExhaustiveDependencies: it looks again after each attempt
  useEffect(() => {
    if (busy) return;
    lastLine.set(seat.line);
    let timer = 0;
    let wanted = true;
    let blocked = Boolean(found);
    const look = async () => {
      const now = await obstacleAt(session, seat).catch(() => (blocked ? null : undefined));
      if (!wanted) return;
      if (now === undefined) return onFree();
      blocked = true;
      if (now) setFound(now);
      timer = setTimeout(look, POLL_MS);
    };
    look();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [seat, busy]);
  const waiting = !found || !book;
  // biome-ignore lint/correctness/useExhaustiveDependencies: the wait runs from its start
  useEffect(() => {
    const timer = waiting ? setTimeout(onFree, PATIENCE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [waiting]);

  if (waiting) return <Gate title={shared("loading")} />;
  const { holder } = found;
  const offer = found.handovers.offers.find(({ by }) => by.post === holder.post);
  const post = (route: string, body: object) =>
    run(() => session.fetch(path + route, { method: "POST", body: { post: holder.post, ...body } }).then(onFree));
  return (
    <Gate title={postName(holder.post)}>
      <div class="stack claim-post" data-testid="post-claim" data-state={offer ? "offered" : "held"}>
        <LostNotice handovers={found.handovers} zone={book.timezone} />
        {offer ? (
          <Review book={book} offer={offer}>
            {(digest) => (
              <button
                type="button"
                class="primary"
                data-testid="handover-accept"
                disabled={busy || !digest}
                onClick={() => post("/handovers/accept", { digest })}
              >
                {t("accept")}
              </button>
            )}
          </Review>
        ) : (
          <>
            <p role="status">
              <strong>{t("heldBy", { name: holder.person.name })}</strong> {t(holder.online ? "connected" : "away")}{" "}
              {holder.online && isDesk(holder.post) && t("awaitOffer")}
            </p>
            <TakeOver
              key={holder.person.id}
              holder={holder}
              busy={Boolean(busy)}
              onSure={() => post("/take-over", { from: holder.person.id })}
            />
          </>
        )}
        {!hasCode(failure, "conflict") && <Failure failure={failure} />}
      </div>
      <button type="button" data-testid="other-post" onClick={onCancel}>
        {shared("otherPost")}
      </button>
      <OffPost session={session} book={book} />
      <SessionLost session={session} />
    </Gate>
  );
}

/** The other person who holds a post. A simulated colleague gives way unasked. */
async function obstacleAt(session: Session, { line, post }: Seat) {
  const { holders } = await session.get<Snapshot>(`${linePath(line)}/state`);
  const holder = holders.find((holder) => samePost(holder.post, post));
  if (!holder || holder.person.simulated || holder.person.id === session.account.peek()?.person.id) return undefined;
  return { holder, handovers: await session.get<Handovers>(`${linePath(line)}/handovers`) };
}

function TakeOver({ holder: { person }, busy, onSure }: { holder: Holder; busy: boolean; onSure(): void }) {
  const [asked, setAsked] = useState(false);
  const armed = useArmed(`${asked}`);
  return (
    <>
      <button type="button" aria-expanded={asked} data-testid="take-over" onClick={() => setAsked(!asked)}>
        {t(asked ? "cancel" : "takeOver")}
      </button>
      {asked && (
        <div class="notice">
          <p role="alert">{t("takeOverWhy", { name: person.name })}</p>
          <button
            type="button"
            class="danger"
            data-testid="take-over-confirm"
            disabled={busy || !armed}
            onClick={onSure}
          >
            {t("takeFrom", { name: person.name })}
          </button>
        </div>
      )}
    </>
  );
}

/** Tells a person who comes back who took their post while they were away. */
export function LostNotice({ handovers, zone }: { handovers: Handovers | undefined; zone: string }) {
  if (!handovers?.lost) return null;
  const { by, at } = handovers.lost;
  const time = `${dayOf(at, zone)} ${clockOf(at, zone).slice(0, 5)}`;
  return (
    <p class="notice" role="status" data-testid="post-lost">
      {t("lost", { name: by.person.name, post: postName(by.post), time })}
    </p>
  );
}
