import { useMemo, useState } from "preact/hooks";
import type { Session } from "../shared/link/session";
import { t as shared } from "../shared/text";
import { accountText, anyRoleName } from "../shared/ui/accountText";
import { Icon } from "../shared/ui/Icon";
import { MemberPanel } from "./MemberPanel";
import { lineTitle, Reach } from "./parts";
import { activeDevices, canSignIn, finder, type Member, type OwnRoster } from "./roster";
import { t } from "./text";

const PAGE = 50;

interface Props {
  session: Session;
  roster: OwnRoster;
  replace(id: string, member?: Member): void;
}

/** The staff list, searched in the page, beside the person who is open. The empty id opens a new person. */
export function Staff({ session, roster, replace }: Props) {
  const [filter, setFilter] = useState({ words: "", role: "", line: "", most: PAGE });
  const [openId, setOpenId] = useState<string>();
  const find = useMemo(() => finder(roster.people), [roster.people]);
  const { words, role, line, most } = filter;
  const found = find(words).filter(
    ({ roles, lines }) => (!role || roles.includes(role)) && (!line || !lines.length || lines.includes(line)),
  );
  const narrow = (name: string) => (event: { currentTarget: { value: string } }) =>
    setFilter({ ...filter, [name]: event.currentTarget.value, most: PAGE });
  const open = roster.people.find(({ id }) => id === openId);
  return (
    <div class="staff">
      <section class="panel list" aria-label={t("staff")}>
        <div class="filters">
          <label class="field">
            <span>{t("search")}</span>
            <input
              type="search"
              value={words}
              placeholder={t("searchHint")}
              data-testid="search"
              onInput={narrow("words")}
            />
          </label>
          <label class="field">
            <span>{t("role")}</span>
            <select value={role} onChange={narrow("role")}>
              <option value="">{t("any")}</option>
              {roster.roles.map((each) => (
                <option key={each} value={each}>
                  {anyRoleName(each)}
                </option>
              ))}
            </select>
          </label>
          <label class="field">
            <span>{shared("line")}</span>
            <select value={line} onChange={narrow("line")}>
              <option value="">{t("any")}</option>
              {roster.lines.map((each) => (
                <option key={each.id} value={each.id}>
                  {lineTitle(each)}
                </option>
              ))}
            </select>
          </label>
          <button type="button" class="primary" data-testid="add" onClick={() => setOpenId("")}>
            {t("add")}
          </button>
        </div>
        <div>
          <Reach roster={roster} text="reach" />
          <p class="muted" role="status">
            {roster.people.length ? t("found", { found: found.length, all: roster.people.length }) : t("nobody")}
          </p>
        </div>
        <div class="rows">
          {found.length > 0 && (
            <Table roster={roster} people={found.slice(0, most)} openId={openId} onOpen={setOpenId} />
          )}
          {found.length > most && (
            <button type="button" onClick={() => setFilter({ ...filter, most: most + PAGE })}>
              {t("more")}
            </button>
          )}
        </div>
      </section>
      {(open || openId === "") && (
        <MemberPanel
          key={openId}
          session={session}
          roster={roster}
          member={open}
          replace={replace}
          onOpen={setOpenId}
        />
      )}
    </div>
  );
}

function Table({
  roster,
  people,
  openId,
  onOpen,
}: {
  roster: OwnRoster;
  people: Member[];
  openId?: string;
  onOpen(id: string): void;
}) {
  const numberOf = (line: string) => roster.lines.find(({ id }) => id === line)?.number ?? line;
  return (
    <table>
      <thead>
        <tr>
          <th>{accountText("name")}</th>
          <th>{shared("staffId")}</th>
          <th class="wide">{t("roles")}</th>
          <th class="wide">{t("lines")}</th>
          <th class="wide">{t("phone")}</th>
          <th>{t("access")}</th>
        </tr>
      </thead>
      <tbody>
        {people.map((member) => (
          <tr key={member.id} data-testid="member" data-id={member.id}>
            <th scope="row">
              <button type="button" class="quiet" aria-current={member.id === openId} onClick={() => onOpen(member.id)}>
                {member.name}
              </button>
            </th>
            <td>{member.id}</td>
            <td class="wide">{member.roles.map(anyRoleName).join(", ")}</td>
            <td class="wide">{member.lines.map(numberOf).join(", ") || t("everyLine")}</td>
            <td class="wide figures">{member.phone}</td>
            <td>
              <Access member={member} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Access({ member }: { member: Member }) {
  const count = activeDevices(member).length;
  if (!canSignIn(member))
    return (
      <span class="without">
        <Icon name="stand" /> {t("noAccess")}
      </span>
    );
  const ways = [
    member.hasPassword && shared("password"),
    count && t(count > 1 ? "someDevices" : "oneDevice", { count }),
  ];
  return <>{ways.filter(Boolean).join(", ")}</>;
}
