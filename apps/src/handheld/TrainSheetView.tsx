import { spanOf } from "../shared/model/time";
import { local } from "../shared/preferences";
import { useLoaded } from "../shared/ui/hooks";
import { useHandheld } from "./duty";
import { Orders } from "./InForce";
import type { Cell, Remark } from "./picture";
import { t } from "./text";

const textOf = (cell: Cell | undefined) => local(cell?.words) || cell?.text;

/** The train sheet as last fetched, a card for each row, under the orders in force. */
export function TrainSheetView() {
  const { duty } = useHandheld();
  const { failure } = useLoaded(`${duty.live.value}`, () => duty.loadSheet());
  const sheet = duty.sheet.value;
  return (
    <div class="stack train-sheet" data-testid="sheet">
      {sheet && (!duty.live.value || failure) ? (
        <p class="forewarning" data-testid="sheet-age">
          {t("sheetAge", { age: spanOf(duty.now.value - sheet.fetched) })}
        </p>
      ) : null}
      <Orders none={t("noOrders")} />
      {!sheet && <p class="empty">{t("noSheet")}</p>}
      <Facts facts={sheet?.heads?.map((head) => ({ title: local(head.title), text: textOf(head) })) ?? []} />
      {sheet?.rows.length === 0 && <p class="empty">{t("emptySheet")}</p>}
      {sheet?.rows.map(({ id, cells, note, remarks, void: struck }) => (
        <div key={id} class="paper" data-testid="sheet-row">
          <Facts
            facts={sheet.columns.map(({ id, title }) => ({
              title: local(title),
              text: textOf(cells[id]),
              struck: struck || remarks?.some(({ correction, column = id }) => correction && column === id),
            }))}
          />
          {note && <p class="wrong">{local(note)}</p>}
          <Remarks remarks={remarks} />
        </div>
      ))}
      <Remarks remarks={sheet?.remarks} />
    </div>
  );
}

function Facts({ facts }: { facts: { title: string; text?: string; struck?: boolean }[] }) {
  const given = facts.filter(({ text }) => text);
  if (given.length === 0) return null;
  return (
    <dl>
      {given.map(({ title, text, struck }) => (
        <div key={title} class={text?.includes("\n") ? "long" : undefined}>
          <dt>{title}</dt>
          <dd>{struck ? <s>{text}</s> : text}</dd>
        </div>
      ))}
    </dl>
  );
}

function Remarks({ remarks = [] }: { remarks?: Remark[] }) {
  return (
    <>
      {remarks.map(({ text, correction }) => (
        <p key={text}>
          {correction && <span class="tag wary">{t("corrected")}</span>} {text}
        </p>
      ))}
    </>
  );
}
