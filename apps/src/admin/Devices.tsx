import { useEffect, useState } from "preact/hooks";
import type { Session } from "../shared/link/session";
import { useAction } from "../shared/ui/hooks";
import { Icon } from "../shared/ui/Icon";
import type { Change } from "./MemberPanel";
import { Done, Drastic, Problem, timeOf } from "./parts";
import { type Device, type EnrolmentCode, type Member, memberPath } from "./roster";
import { t } from "./text";

const WATCH_MS = 2_000;
/** The gateway's life of a code. It is timed here, since this computer's clock may be wrong. */
const CODE_MS = 15 * 60_000;

export function Devices({ session, member, change }: { session: Session; member: Member; change: Change }) {
  const { busy, failure, run } = useAction();
  const [code, setCode] = useState<EnrolmentCode & { devicesBefore: number }>();
  const path = memberPath(member.id);
  const used = code && member.devices.length > code.devicesBefore;
  const issue = async () => {
    const { devices } = await change("GET", path);
    const issued: EnrolmentCode = await (await session.fetch(`${path}/codes`, { method: "POST" })).json();
    setCode({ ...issued, devicesBefore: devices.length });
  };
  // biome-ignore lint/correctness/useExhaustiveDependencies: change is new at each render, and does the same
  useEffect(() => {
    if (!code || used) return;
    const watch = setInterval(() => change("GET", path).catch(() => undefined), WATCH_MS);
    const expiry = setTimeout(() => setCode(undefined), CODE_MS);
    return () => [watch, expiry].forEach(clearTimeout);
  }, [code, used]);
  return (
    <div class="stack">
      <h3>{t("devices")}</h3>
      {member.devices.length === 0 && <p class="muted">{t("noDevices")}</p>}
      {member.devices.map((device) => (
        <DeviceRow
          key={device.id}
          device={device}
          revoke={() => run(() => change("DELETE", `${path}/devices/${device.id}`))}
        />
      ))}
      {code && !used && <Code code={code} name={member.name} />}
      <Problem failure={failure} />
      <div class="buttons">
        <button type="button" disabled={busy} data-testid="new-code" onClick={() => run(issue)}>
          <Icon name="mobile" /> {t(code && !used ? "otherCode" : "newCode")}
        </button>
        <Done text={used && member.devices[0]?.state === "active" && t("enrolled")} />
      </div>
    </div>
  );
}

function DeviceRow({ device: { id, label, enrolled, seen, state }, revoke }: { device: Device; revoke(): void }) {
  return (
    <div class="device" data-testid="device" data-state={state}>
      <p>
        <strong>{label || t("unnamed")}</strong> <span class="tag">{t(`state.${state}`)}</span>
        <small class="muted">{t("enrolledAt", { time: timeOf(enrolled, "medium") })}</small>
        <small class="muted">{t("seenAt", { time: timeOf(seen, "medium") })}</small>
        <small class="muted">{id}</small>
      </p>
      {state === "active" && (
        <Drastic name="revoke" label={t("revoke")} why={`${t("revokeWhy")} ${t("freesNothing")}`} onConfirm={revoke} />
      )}
    </div>
  );
}

function Code({ code: { qr, link, expires }, name }: { code: EnrolmentCode; name: string }) {
  const { protocol, hostname } = new URL(link);
  const local = /^(localhost|127\.[\d.]+|\[::1\])$/.test(hostname);
  return (
    <div class="stack code">
      <img src={qr} alt={t("qr", { name })} />
      <p>{t("scan", { name, time: timeOf(expires) })}</p>
      <label class="field">
        <span>{t("link")}</span>
        <input readOnly value={link} data-testid="enrol-link" onFocus={(event) => event.currentTarget.select()} />
      </label>
      {(local || protocol !== "https:") && <p class="forewarning">{t(local ? "localLink" : "plainLink")}</p>}
    </div>
  );
}
