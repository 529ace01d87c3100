import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { ApiError, hasCode } from "../link/http";
import { enrolment, fetchSamples, giveUpKey, type Session } from "../link/session";
import type { Sample } from "../model/api";
import { postName } from "../names";
import { takeParameter } from "../storage";
import { t } from "../text";
import { submitted } from "./AccountFields";
import { accountText, anyRoleName, appName } from "./accountText";
import { Gate } from "./Gate";
import { useAction, useArmed, useLoaded, useTitle } from "./hooks";
import { Failure } from "./Words";

interface Props {
  session: Session;
  /** Whether this app is for people with a role. */
  serves(role: string): boolean;
  children: ComponentChildren;
}

/** Shows its children to a person who is signed in with a role that the app serves. */
export function SignedIn({ session, serves, children }: Props) {
  const [sample] = useState(() => takeParameter("sample"));
  const arrival = useLoaded("arrival", async () => sample && signInById(session, sample));
  const title = appName(session.app);
  useTitle(`${title} · Vétel`);

  const account = session.account.value;
  if (sample && arrival.busy) return <Gate title={t("loading")} />;
  if (!account) {
    return (
      <Gate title={title}>
        <Failure failure={arrival.failure} />
        <Enrolled session={session} />
        <Samples session={session} serves={serves} />
        <PasswordForm session={session} />
      </Gate>
    );
  }
  if (account.roles.some(serves)) return <>{children}</>;
  return (
    <Gate title={t("wrongApp")}>
      <a href="/">{t("allApps")}</a>
      <SignOut session={session} />
    </Gate>
  );
}

async function signInById(session: Session, id: string) {
  const sample = (await fetchSamples()).find(({ person }) => person.id === id);
  if (!sample) throw new ApiError("not-found", `this gateway has no sample account "${id}"`);
  await session.signInAs(sample);
}

/** Signing out leaves a device enrolled, so that the next shift needs no visit to the office. */
function Enrolled({ session }: { session: Session }) {
  const { busy, failure, run } = useAction();
  const [leaving, setLeaving] = useState(false);
  const armed = useArmed(String(leaving));
  const enrolled = enrolment.get();
  if (session.revoked.value) {
    return (
      <div class="notice" role="alert" data-testid="revoked">
        <strong>{accountText("revoked")}</strong>
        <p>{accountText("revokedWhy")}</p>
      </div>
    );
  }
  if (!enrolled) return null;
  return (
    <section class="stack samples">
      <h2>{accountText("enrolledHere")}</h2>
      <button
        type="button"
        class="primary"
        disabled={busy}
        data-testid="continue"
        onClick={() => run(() => session.signInByKey())}
      >
        {accountText("continueAs", { name: enrolled.person.name })}
      </button>
      <button
        type="button"
        class={leaving ? "drastic" : "quiet"}
        disabled={busy || (leaving && !armed)}
        onClick={() => (leaving ? run(() => giveUpKey(enrolled.key)) : setLeaving(true))}
      >
        {accountText(leaving ? "forgetSure" : "forgetDevice")}
      </button>
      <Failure failure={failure} />
    </section>
  );
}

function Samples({ session, serves }: Omit<Props, "children">) {
  const samples = useLoaded("samples", fetchSamples).value?.filter(({ roles }) => roles.some(serves));
  const { busy, failure, run } = useAction();
  if (!samples?.length) return null;
  const job = ({ post, roles }: Sample) => (post ? postName(post) : roles.map(anyRoleName).join(", "));
  return (
    <section class="stack samples">
      <h2>{t("samples")}</h2>
      {samples.map((sample) => (
        <button
          key={sample.person.id}
          type="button"
          class="two-lines"
          disabled={busy}
          data-testid="sample"
          data-sample={sample.person.id}
          onClick={() => run(() => session.signInAs(sample))}
        >
          {job(sample)} <small>{sample.person.name}</small>
        </button>
      ))}
      <Failure failure={failure} />
    </section>
  );
}

function PasswordForm({ session, knownId }: { session: Session; knownId?: string }) {
  const { busy, failure, run } = useAction();
  return (
    <form
      class="stack"
      data-testid="sign-in"
      onSubmit={submitted((typed) =>
        run(() => session.signIn({ id: knownId ?? typed("id").trim(), password: typed("password") })),
      )}
    >
      <label class="field">
        <span>{t("staffId")}</span>
        <input
          name="id"
          required
          autocomplete="username"
          autocapitalize="none"
          defaultValue={knownId}
          readOnly={!!knownId}
        />
      </label>
      <label class="field">
        <span>{t("password")}</span>
        <input name="password" type="password" required autocomplete="current-password" />
      </label>
      {hasCode(failure, "rate-limited") ? (
        <p class="failure" role="alert">
          {accountText("throttled")}
        </p>
      ) : (
        <Failure failure={failure} />
      )}
      <button type="submit" class="primary" disabled={busy}>
        {t("signIn")}
      </button>
    </form>
  );
}

/** Asks for the password again after the gateway lost the session, leaving the page's last picture in place. */
export function SessionLost({ session }: { session: Session }) {
  if (!session.lost.value) return null;
  return (
    <section class="sheet urgent-sheet" role="alert" data-testid="session-lost">
      <h2>{t("sessionLost")}</h2>
      <p>{t("sessionLostWhy")}</p>
      <PasswordForm session={session} knownId={session.account.value?.person.id} />
      <SignOut session={session} />
    </section>
  );
}

export function SignOut({ session }: { session: Session }) {
  return (
    <button type="button" data-testid="sign-out" onClick={() => session.signOut()}>
      {t("signOut")}
    </button>
  );
}
