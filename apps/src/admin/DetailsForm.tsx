import { useState } from "preact/hooks";
import { hasCode } from "../shared/link/http";
import { NewStaffId, submitted } from "../shared/ui/AccountFields";
import { accountText, anyRoleName } from "../shared/ui/accountText";
import { Check } from "../shared/ui/Check";
import { useAction } from "../shared/ui/hooks";
import { Done, lineTitle, Problem } from "./parts";
import { type Details, type Member, type OwnRoster, reachOf, tidyPhone } from "./roster";
import { t } from "./text";

interface Props {
  roster: OwnRoster;
  member?: Member;
  save(details: Details, id: string): Promise<unknown>;
}

export function DetailsForm({ roster, member, save }: Props) {
  const reach = reachOf(roster);
  const { name = "", phone = "", roles = [], lines = reach.length === 1 ? reach : [] } = member ?? {};
  // Every line is a choice of its own: taking the last tick away must not grant them all.
  const [draft, setDraft] = useState({ name, phone, roles, lines, everyLine: Boolean(member) && !lines.length });
  const [tried, setTried] = useState(false);
  const { busy, failure, run } = useAction();
  const edit = (part: Partial<typeof draft>) => {
    setDraft({ ...draft, ...part });
    setTried(false);
  };
  const { everyLine, ...details } = {
    ...draft,
    phone: tidyPhone(draft.phone),
    lines: draft.everyLine ? [] : draft.lines,
  };
  const fault = faultOf(details, everyLine, reach.length > 0);
  const sharers = roster.people.filter(({ id, phone }) => phone && phone === details.phone && id !== member?.id);
  const lineNames = new Map([
    ...lines.map((id) => [id, id] as const),
    ...roster.lines.map((line) => [line.id, lineTitle(line)] as const),
  ]);
  const submit = (typed: (name: string) => string) => {
    setTried(true);
    if (!fault) run(() => save(details, typed("id")));
  };
  return (
    <form class="stack" data-testid="details" onSubmit={submitted(submit)}>
      {member ? <h3>{t("details")}</h3> : <NewStaffId />}
      <div class="fields">
        <label class="field">
          <span>{accountText("name")}</span>
          <input
            name="name"
            required
            maxLength={80}
            autocomplete="off"
            value={draft.name}
            onInput={(event) => edit({ name: event.currentTarget.value })}
          />
        </label>
        <label class="field">
          <span>{t("phone")}</span>
          <input
            name="phone"
            type="tel"
            autocomplete="off"
            value={draft.phone}
            onInput={(event) => edit({ phone: event.currentTarget.value })}
          />
        </label>
      </div>
      {sharers.length > 0 && (
        <p class="muted" role="status" data-testid="shared-phone">
          {t("sharedPhone", { names: sharers.map(({ name }) => name).join(", ") })}
        </p>
      )}
      <fieldset class="field">
        <legend>{t("roles")}</legend>
        <Ticks
          names={new Map(roster.roles.map((role) => [role, anyRoleName(role)]))}
          ticked={draft.roles}
          onChange={(roles) => edit({ roles })}
        />
      </fieldset>
      <fieldset class="field lines">
        <legend>{t("qualified")}</legend>
        {reach.length === 0 && (
          <Check name="every-line" checked={everyLine} onChange={(everyLine) => edit({ everyLine })}>
            {t("everyLine")}
          </Check>
        )}
        {!everyLine && <Ticks names={lineNames} ticked={draft.lines} onChange={(lines) => edit({ lines })} />}
      </fieldset>
      {tried && fault ? (
        <p class="failure" role="alert">
          {t(fault)}
        </p>
      ) : tried && reach.length > 0 && hasCode(failure, "id-taken") ? (
        <p class="failure" role="alert" data-testid="failure">
          {t("error.id-taken")} {t("maybeHidden")}
        </p>
      ) : (
        <Problem failure={tried && failure} />
      )}
      <div class="buttons">
        <button type="submit" class="primary" disabled={busy} data-testid="save">
          {t(member ? "save" : "add")}
        </button>
        <Done text={tried && !fault && !busy && !failure && t("saved")} />
      </div>
    </form>
  );
}

function faultOf({ roles, lines, phone }: Details, everyLine: boolean, limited: boolean) {
  if (phone && !/^\+[1-9]\d{7,14}$/.test(phone)) return "badPhone";
  if (!roles.length) return "needsRole";
  if (roles.length > 1 && roles.includes("investigator")) return "investigatorAlone";
  if (everyLine || lines.length) return undefined;
  return limited ? "needsOwnLine" : "needsLine";
}

function Ticks({
  names,
  ticked,
  onChange,
}: {
  names: Map<string, string>;
  ticked: string[];
  onChange(ticked: string[]): void;
}) {
  return (
    <div class="ticks">
      {[...names].map(([id, name]) => (
        <Check
          key={id}
          name={id}
          checked={ticked.includes(id)}
          onChange={(on) => onChange(on ? [...ticked, id] : ticked.filter((other) => other !== id))}
        >
          {name}
        </Check>
      ))}
    </div>
  );
}
