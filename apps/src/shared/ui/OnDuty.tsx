import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { OffPost } from "../calls/OffPost";
import { PostClaim } from "../handover/PostClaim";
import { Duty } from "../link/duty";
import { hasCode, linePath } from "../link/http";
import type { Seat, Session } from "../link/session";
import type { Rulebook } from "../model/rulebook";
import { postName } from "../names";
import { WithRadio } from "../radio/context";
import { t } from "../text";
import { DutyContext } from "./context";
import { Gate, Retry } from "./Gate";
import { useArmed, useLoaded } from "./hooks";
import { PostPicker } from "./PostPicker";
import { SessionLost, SignedIn } from "./SignedIn";
import { Failure } from "./Words";

interface Props {
  session: Session;
  serves(role: string): boolean;
  /** A kind of Duty that can do more. */
  duty?: typeof Duty;
  children: ComponentChildren;
}

/** Leads a person through signing in and taking a post, and shows its children while they hold it. */
export function OnDuty({ session, serves, duty, children }: Props) {
  const seat = session.seat.value;
  const [free, setFree] = useState<Seat>();
  return (
    <SignedIn session={session} serves={serves}>
      {seat?.fresh && seat !== free ? (
        <PostClaim
          session={session}
          seat={seat}
          onFree={() => setFree(seat)}
          onCancel={() => session.chooseSeat(undefined)}
        />
      ) : seat ? (
        <AtPost key={`${seat.line} ${seat.post}`} session={session} seat={seat} duty={duty}>
          {children}
        </AtPost>
      ) : (
        <PostPicker session={session} serves={serves} />
      )}
    </SignedIn>
  );
}

type AtPostProps = Omit<Props, "serves"> & { seat: Seat & { fresh: boolean } };

function AtPost({ session, seat, duty: Kind = Duty, children }: AtPostProps) {
  const duty = useMemo(() => new Kind(session, seat), [Kind, session, seat]);
  useEffect(() => () => duty.close(), [duty]);
  const slow = useArmed();
  const book = duty.book.value;
  const context = useMemo(() => book && { duty, book }, [duty, book]);
  if (context && duty.standing.value.is === "held") {
    return (
      <DutyContext.Provider value={context}>
        <WithRadio link={duty}>{children}</WithRadio>
      </DutyContext.Provider>
    );
  }
  return (
    <Gate title={postName(duty.post)}>
      <div class="stack" data-testid="standing" data-state={duty.standing.value.is}>
        <Obstacle duty={duty} />
      </div>
      <button type="button" data-testid="other-post" onClick={() => session.chooseSeat(undefined)}>
        {t("otherPost")}
      </button>
      {(duty.standing.value.is !== "taking" || slow) && <Stranded session={session} line={seat.line} />}
      <SessionLost session={session} />
    </Gate>
  );
}

/** Whoever cannot get a post can still raise an emergency. */
function Stranded({ session, line }: { session: Session; line: string }) {
  const book = useLoaded(line, () => session.get<Rulebook>(linePath(line))).value;
  return book ? <OffPost session={session} book={book} /> : null;
}

function Obstacle({ duty }: { duty: Duty }) {
  const standing = duty.standing.value;
  if (standing.is === "displaced") {
    return (
      <>
        <div class="notice" role="alert">
          <strong>{t("displaced")}</strong>
          <p>{t("displacedBy", { name: standing.by.person.name })}</p>
        </div>
        <button type="button" data-testid="take-back" onClick={() => duty.claim()}>
          {t("takeBack")}
        </button>
      </>
    );
  }
  if (standing.is !== "refused") {
    return <p role="status">{t(standing.is === "taking" && standing.delayed ? "takeDelayed" : "loading")}</p>;
  }
  return (
    <>
      <Failure failure={standing.failure} />
      {hasCode(standing.failure, "post-held", "post-away") ? (
        <button type="button" class="primary" data-testid="claim" onClick={() => duty.claim()}>
          {t("takeOver")}…
        </button>
      ) : (
        <Retry onClick={() => duty.claim()} />
      )}
    </>
  );
}
