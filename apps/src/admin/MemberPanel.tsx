import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Session } from "../shared/link/session";
import { t as shared } from "../shared/text";
import { NewPassword, submitted } from "../shared/ui/AccountFields";
import { useAction } from "../shared/ui/hooks";
import { Icon } from "../shared/ui/Icon";
import { DetailsForm } from "./DetailsForm";
import { Devices } from "./Devices";
import { Done, Drastic, Problem } from "./parts";
import { type Member, memberPath, type OwnRoster } from "./roster";
import { t } from "./text";

interface Props {
  session: Session;
  roster: OwnRoster;
  /** Without one, a person is being added. */
  member?: Member;
  replace(id: string, member?: Member): void;
  onOpen(id: string | undefined): void;
}

/** Calls a route that answers with a person, and shows them as they now are. */
export type Change = (method: string, path: string, body?: object) => Promise<Member>;

export function MemberPanel({ session, roster, member, replace, onOpen }: Props) {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement;
    heading.current?.focus();
    return () => {
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, []);
  const change: Change = async (method, path, body) => {
    const changed: Member = await (await session.fetch(path, { method, body })).json();
    replace(changed.id, changed);
    return changed;
  };
  const remove = async (id: string) => {
    await session.fetch(memberPath(id), { method: "DELETE" });
    replace(id);
    onOpen(undefined);
  };
  return (
    <section
      class="panel member"
      aria-labelledby="member-name"
      data-testid="member-panel"
      onKeyDown={(event) => event.key === "Escape" && onOpen(undefined)}
    >
      <header>
        <h2 id="member-name" ref={heading} tabIndex={-1}>
          {member?.name ?? t("add")} <small class="muted">{member?.id}</small>
        </h2>
        <button type="button" class="quiet" aria-label={shared("close")} onClick={() => onOpen(undefined)}>
          <Icon name="cross" />
        </button>
      </header>
      {member ? (
        <>
          <Devices session={session} member={member} change={change} />
          <DetailsForm
            roster={roster}
            member={member}
            save={(details) => change("PUT", memberPath(member.id), details)}
          />
          <Password member={member} change={change} />
          <Ending member={member} change={change} remove={remove} />
        </>
      ) : (
        <DetailsForm
          roster={roster}
          save={async (details, id) => onOpen((await change("POST", "/staff", { ...details, id })).id)}
        />
      )}
    </section>
  );
}

function Password({ member, change }: { member: Member; change: Change }) {
  const { busy, failure, run } = useAction();
  const [done, setDone] = useState(false);
  const set = async (password: string, form: HTMLFormElement) => {
    setDone(false);
    await change("PUT", `${memberPath(member.id)}/password`, { password });
    form.reset();
    setDone(true);
  };
  return (
    <form class="stack" onSubmit={submitted((typed, form) => run(() => set(typed("password"), form)))}>
      <h3>{shared("password")}</h3>
      <p class="muted">{t(member.hasPassword ? "hasPassword" : "noPassword")}</p>
      <NewPassword label={t("newPassword")} required />
      <Problem failure={failure} />
      <div class="buttons">
        <button type="submit" disabled={busy} data-testid="set-password">
          {t("setPassword")}
        </button>
        <Done text={done && member.hasPassword && t("saved")} />
      </div>
    </form>
  );
}

function Ending({
  member: { id, name },
  change,
  remove,
}: {
  member: Member;
  change: Change;
  remove(id: string): Promise<void>;
}) {
  const { failure, run } = useAction();
  const [done, setDone] = useState(false);
  const revoke = async () => {
    setDone(false);
    await change("DELETE", `${memberPath(id)}/access`);
    setDone(true);
  };
  return (
    <div class="stack">
      <h3>{t("ending")}</h3>
      <div class="buttons">
        <Drastic
          name="revoke-all"
          label={t("revokeAll")}
          why={`${t("revokeAllWhy", { name })} ${t("freesNothing")}`}
          onConfirm={() => run(revoke)}
        />
        <Drastic
          name="remove"
          label={t("remove")}
          why={`${t("removeWhy", { name })} ${t("freesNothing")}`}
          onConfirm={() => run(() => remove(id))}
        />
        <Done text={done && t("state.revoked")} />
      </div>
      <Problem failure={failure} />
    </div>
  );
}
