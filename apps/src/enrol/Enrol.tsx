import { call, hasCode } from "../shared/link/http";
import { admit, enrolment, giveUpKey, Session } from "../shared/link/session";
import type { Person } from "../shared/model/api";
import { homeOf } from "../shared/model/apps";
import { t as shared } from "../shared/text";
import { NewPassword, NewStaffId, submitted } from "../shared/ui/AccountFields";
import { accountText } from "../shared/ui/accountText";
import { Gate, Retry } from "../shared/ui/Gate";
import { useAction, useLoaded, useTitle } from "../shared/ui/hooks";
import { Failure } from "../shared/ui/Words";
import { t } from "./text";

interface Purpose {
  firstAdmin?: boolean;
  person?: Person;
  hasPassword: boolean;
}

/** Opening the page only asks what its code is for. It takes a tap to use the code up. */
export function Enrol({ code }: { code: string }) {
  const { value, failure, reload } = useLoaded<Purpose>(code, async () =>
    (await call("/code-checks", { method: "POST", body: { code } })).json(),
  );
  useTitle(`${t(value?.firstAdmin ? "first" : "title")} · Vétel`);
  if (value?.person) return <Device code={code} person={value.person} hasPassword={value.hasPassword} />;
  if (value) return <FirstAdmin code={code} />;
  if (hasCode(failure, "expired")) return <BadCode />;
  return (
    <Gate title={shared("loading")}>
      <Failure failure={failure} />
      {Boolean(failure) && <Retry onClick={reload} />}
    </Gate>
  );
}

function BadCode() {
  return (
    <Gate title={t("bad")}>
      <p data-testid="bad-code">{t("badWhy")}</p>
      <a href="/">{shared("allApps")}</a>
    </Gate>
  );
}

async function enter(path: string, body: object) {
  const earlier = enrolment.get()?.key;
  const account = await admit(path, body);
  // The earlier key is gone from this browser either way; an administrator can revoke it if this fails.
  if (earlier && account.enrolled) await giveUpKey(earlier).catch(() => undefined);
  const app = homeOf(account.roles);
  new Session(app).adopt(account);
  location.replace(`/${app}${location.search}`);
}

const guessLabel = () => /Android|iPhone|iPad|Windows|Mac|Linux(?!; Android)/.exec(navigator.userAgent)?.[0] ?? "";

function Device({ code, person, hasPassword }: { code: string; person: Person; hasPassword: boolean }) {
  const { busy, failure, run } = useAction();
  const earlier = enrolment.get()?.person;
  if (hasCode(failure, "expired")) return <BadCode />;
  return (
    <Gate title={t("title")}>
      <p class="invited" data-testid="invited">
        <strong>{person.name}</strong>
        <span class="muted">{`${shared("staffId")}: ${person.id}`}</span>
      </p>
      <p>{t("why")}</p>
      {earlier && earlier.id !== person.id && <p class="forewarning">{t("replaces", { name: earlier.name })}</p>}
      <form
        class="stack"
        onSubmit={submitted((typed) =>
          run(() => enter("/enrolments", { code, label: typed("label"), password: typed("password") })),
        )}
      >
        <label class="field">
          <span>{t("label")}</span>
          <input name="label" maxLength={80} defaultValue={guessLabel()} autocomplete="off" />
        </label>
        {!hasPassword && (
          <details>
            <summary>{t("alsoPassword")}</summary>
            <NewPassword label={t("passwordFor")} />
          </details>
        )}
        <Failure failure={failure} />
        <button type="submit" class="primary" disabled={busy} data-testid="enrol">
          {t("confirm")}
        </button>
      </form>
    </Gate>
  );
}

function FirstAdmin({ code }: { code: string }) {
  const { busy, failure, run } = useAction();
  if (hasCode(failure, "expired")) return <BadCode />;
  return (
    <Gate title={t("first")}>
      <p>{t("firstWhy")}</p>
      <form
        class="stack"
        onSubmit={submitted((typed) =>
          run(() => enter("/first-admin", { code, id: typed("id"), name: typed("name"), password: typed("password") })),
        )}
      >
        <label class="field">
          <span>{accountText("name")}</span>
          <input name="name" required maxLength={80} autocomplete="name" />
        </label>
        <NewStaffId />
        <NewPassword label={shared("password")} required />
        <Failure failure={failure} />
        <button type="submit" class="primary" disabled={busy} data-testid="first-admin">
          {t("create")}
        </button>
      </form>
    </Gate>
  );
}
