import { CallRow, MissedCall } from "../shared/calls/CallRow";
import { t as calls } from "../shared/calls/text";
import { othersIn } from "../shared/model/calls";
import { useDuty } from "../shared/ui/context";
import { useArmed } from "../shared/ui/hooks";
import { Icon } from "../shared/ui/Icon";
import type { Sheet } from "../shared/ui/Sheets";
import { useReceipt } from "../shared/ui/useReceipt";
import { Card } from "./Card";
import type { Row } from "./queue";
import { t } from "./text";
import { useSteadyList } from "./useSteadyList";
import { useUnseen } from "./useUnseen";
import { WaitingCard } from "./WaitingCard";

/** The less urgent cards beyond these are only counted. */
const MOST = 40;

interface Opener {
  onOpen(sheet: Sheet): void;
}

/** All that waits at this desk, most urgent first. */
export function QueuePanel({ rows, onOpen }: Opener & { rows: Row[] }) {
  const { duty } = useDuty();
  const byId = new Map(rows.map((row) => [row.id, row]));
  const { list, order } = useSteadyList(rows.slice(0, MOST).map(({ id }) => id));
  const unseenRows = useUnseen(list, rows);
  const unseen = unseenRows.length;
  useReceipt(unseen > 0);
  const overlooked = useArmed(`${unseen > 0}`) && unseen > 0;
  const outranked = order.find((id) => byId.has(id)) !== rows[0]?.id;
  const alarms = rows.filter(({ rank }) => rank === "alarm").length;
  const suspended = duty.emergencies.standing.value ? duty.calls.all.value.length : 0;
  const more = rows.length - order.filter((id) => byId.has(id)).length;
  return (
    <section class="panel queue" aria-labelledby="queue">
      <header>
        <h2 id="queue" aria-live="polite" aria-atomic="true">
          {t("queue")} <span class="count">{rows.length}</span>
        </h2>
        <span role="alert">
          {alarms > 0 && (
            <span class="tag bad">
              <Icon name="warning" /> {t("alarms", { count: alarms })}
            </span>
          )}
          {(outranked || overlooked) && (
            <span class="tag wary" data-testid={outranked ? "outranked" : "unseen"}>
              {outranked ? t("outranked") : t("unseen", { count: unseen })}
            </span>
          )}
        </span>
        <button
          type="button"
          class="quiet"
          aria-label={calls("replay")}
          title={calls("replay")}
          data-testid="replay"
          onClick={() => onOpen("replays")}
        >
          <Icon name="play" />
        </button>
        <button type="button" class="quiet" data-testid="dial" onClick={() => onOpen("dialler")}>
          <Icon name="phone" /> {calls("call")}
        </button>
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
      <ol ref={list} tabIndex={0} aria-labelledby="queue" data-testid="queue">
        {order.map((id, at) => {
          const row = byId.get(id);
          return (
            <li
              key={id}
              tabIndex={-1}
              data-row={id}
              data-rank={row?.rank}
              data-unseen={(row && unseenRows.includes(row)) || undefined}
            >
              <kbd>{at < 9 && at + 1}</kbd>
              {row ? <RowCard row={row} onOpen={onOpen} /> : <p class="gone">{t("gone")}</p>}
            </li>
          );
        })}
        {more > 0 && <li class="empty">{t("more", { count: more })}</li>}
        {suspended > 0 && <li class="suspended">{t("callsSuspended", { count: suspended })}</li>}
        {order.length + suspended === 0 && <li class="empty">{t("queueEmpty")}</li>}
      </ol>
    </section>
  );
}

function RowCard({ row, onOpen }: Opener & { row: Row }) {
  const { duty } = useDuty();
  if ("item" in row) return <Card item={row.item} onOpen={onOpen} />;
  if ("text" in row) return <WaitingCard text={row.text} />;
  if ("missed" in row) return <MissedCall call={row.missed} />;
  const { call } = row;
  const open = (mark: string, label: string, sheet: Sheet) => (
    <button type="button" data-testid={mark} onClick={() => onOpen(sheet)}>
      {label}…
    </button>
  );
  return (
    <CallRow call={call} desk>
      {open("log-heard", t("logHeard"), { by: othersIn(call, duty.post)[0]?.post ?? duty.post })}
      {open("call-add", calls("add"), { invite: "add", call })}
      {open("call-transfer", calls("transfer"), { invite: "transfer", call })}
    </CallRow>
  );
}
