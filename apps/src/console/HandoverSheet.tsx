import { useState } from "preact/hooks";
import { Review } from "../shared/handover/Review";
import { t } from "../shared/handover/text";
import { call, hasCode, linePath, NO_LINK } from "../shared/link/http";
import { type Credentials, fetchSamples, type Seat, type Session } from "../shared/link/session";
import { postKind } from "../shared/model/posts";
import { t as shared } from "../shared/text";
import { useDuty } from "../shared/ui/context";
import { Dialog } from "../shared/ui/Dialog";
import { useAction, useLoaded } from "../shared/ui/hooks";
import { Failure } from "../shared/ui/Words";
import { useOffer } from "./useOffer";

const ACCEPT_TRIES = 5;
const RETRY_MS = 1_000;

export function HandoverButton({ onOpen }: { onOpen(): void }) {
  const offered = Boolean(useOffer(false));
  return (
    <button
      type="button"
      class={offered ? "wary" : "quiet"}
      data-testid="handover"
      data-offered={offered}
      onClick={onOpen}
    >
      {t(offered ? "offered" : "handover")}
    </button>
  );
}

/** The holder's side of a handover, and the successor's if they have come to this desk. */
export function HandoverSheet({ onClose }: { onClose(): void }) {
  const { duty, book } = useDuty();
  const offer = useOffer(true);
  const [note, setNote] = useState("");
  const { busy, failure, run } = useAction();
  const post = (route: string, body = {}) =>
    run(() => duty.session.fetch(linePath(book.id) + route, { method: "POST", body: { post: duty.post, ...body } }));
  const disabled = busy || !duty.live.value;
  return (
    <Dialog key={Boolean(offer)} title={t("handover")} toRead={Boolean(offer)} onClose={onClose}>
      <div class="stack" data-testid="handover-sheet">
        <p class="muted">{t(offer ? "where" : "offerWhy")}</p>
        {duty.calls.all.value.length > 0 && <p class="forewarning">{t("callsEnd")}</p>}
        {offer ? (
          <>
            <Review book={book} offer={offer}>
              {(digest) => <Successor digest={digest} />}
            </Review>
            <button
              type="button"
              data-testid="handover-withdraw"
              disabled={disabled}
              onClick={() => post("/handovers/withdraw")}
            >
              {t("withdraw")}
            </button>
          </>
        ) : (
          <>
            <label class="field">
              <span>{t("note")}</span>
              <textarea name="note" rows={3} value={note} onInput={(event) => setNote(event.currentTarget.value)} />
            </label>
            <button
              type="button"
              class="primary"
              data-testid="handover-offer"
              disabled={disabled}
              onClick={() => post("/handovers", { note })}
            >
              {t("offer")}
            </button>
          </>
        )}
        <Failure failure={failure} />
      </div>
    </Dialog>
  );
}

/** The successor proves who they are while the holder is still signed in. */
function Successor({ digest }: { digest: string | undefined }) {
  const { duty, book } = useDuty();
  const { busy, failure, run } = useAction();
  const [own, setOwn] = useState(false);
  const holder = duty.session.account.value?.person.id;
  const samples = useLoaded("samples", fetchSamples).value?.filter(
    ({ person, roles }) => person.id !== holder && roles.includes(postKind(duty.post)),
  );
  const accept = (credentials: Credentials) =>
    run(async () => setOwn(!(await succeed(duty.session, { line: book.id, post: duty.post }, credentials, digest))));
  return (
    <form
      class="stack"
      data-testid="successor"
      onSubmit={(event) => {
        event.preventDefault();
        const typed = new FormData(event.currentTarget);
        event.currentTarget.reset();
        accept({ id: String(typed.get("id")).trim(), password: String(typed.get("password")) });
      }}
    >
      {samples?.map(({ person }) => (
        <button
          key={person.id}
          type="button"
          class="primary"
          data-testid="accept-as"
          data-sample={person.id}
          disabled={busy || !digest}
          onClick={() => accept({ sample: person.id })}
        >
          {t("acceptAs", { name: person.name })}
        </button>
      ))}
      <div class="fields">
        <label class="field">
          <span>{t("successorId")}</span>
          <input name="id" required autocomplete="off" autocapitalize="none" />
        </label>
        <label class="field">
          <span>{shared("password")}</span>
          <input name="password" type="password" required autocomplete="off" />
        </label>
      </div>
      {!hasCode(failure, "conflict") && <Failure failure={failure} />}
      {own && (
        <p class="failure" role="alert">
          {t("notYourself")}
        </p>
      )}
      <button
        type="submit"
        class={samples?.length ? undefined : "primary"}
        data-testid="handover-accept"
        disabled={busy || !digest}
      >
        {t("accept")}
      </button>
    </form>
  );
}

/**
 * Signs the successor in, accepts as them, and only then ends the holder's session. It reports false for the
 * holder's own credentials. Signing out leaves a post, so a session that may hold this one is never ended.
 */
async function succeed(session: Session, seat: Seat, credentials: Credentials, digest?: string): Promise<boolean> {
  const former = session.account.peek();
  const successor = await session.signInAnother(credentials);
  if (successor.person.id === former?.person.id) return false;
  const signOut = (token?: string) => call("/session", { method: "DELETE", token }).catch(() => undefined);
  const request = { method: "POST", token: successor.token, body: { post: seat.post, digest } };
  for (let tries = 1; ; tries++) {
    try {
      await call(`${linePath(seat.line)}/handovers/accept`, request);
      break;
    } catch (failure) {
      if (tries === 1 && hasCode(failure, "conflict", "not-found", "forbidden")) signOut(successor.token);
      if (!hasCode(failure, NO_LINK) || tries === ACCEPT_TRIES) throw failure;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
  session.adopt(successor, seat);
  signOut(former?.token);
  return true;
}
