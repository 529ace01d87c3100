import { useState } from "preact/hooks";
import type { Step } from "../shared/model/api";
import type { Train } from "../shared/model/ledger";
import { stepKey } from "../shared/model/steps";
import { positionName, valueName } from "../shared/names";
import { t as shared } from "../shared/text";
import { useDuty } from "../shared/ui/context";
import { Icon } from "../shared/ui/Icon";
import { StepButton } from "../shared/ui/StepButton";
import { Simulated } from "../shared/ui/Words";
import { pressing } from "./pressing";
import { t } from "./text";

/** More trains than this are found by their number. */
const MOST = 24;

/** Stands for the key of a train that was entered by stock-taking. */
const STOCK_KEY = "stock";

interface Props {
  /** The steps that answer nothing in the queue. */
  steps: Step[];
  onOpen(sheet: Step | "composer"): void;
}

export function TrainsPanel({ steps, onOpen }: Props) {
  const { trains, permits } = useDuty().duty.feed.state.value;
  const [sought, setSought] = useState("");
  const all = Object.values(trains);
  const matching = all.filter(({ number }) => number.includes(sought));
  const active = new Set([...Object.values(permits), ...steps.filter(({ due }) => due)].map(({ train }) => train));
  const shown = pressing(matching, MOST, (train) => active.has(train.number) || train.halted || train.overdue);
  const buttons = (wanted: (step: Step) => boolean) =>
    steps.some(wanted) && (
      <div class="steps">
        {steps.filter(wanted).map((step) => (
          <StepButton key={stepKey(step)} step={step} onOpen={onOpen} />
        ))}
      </div>
    );
  return (
    <section class="panel trains" aria-labelledby="trains">
      <header>
        <h2 id="trains">
          {t("trains")} <span class="count">{all.length}</span>
        </h2>
        {(all.length > 6 || sought) && (
          <input
            type="search"
            inputMode="numeric"
            aria-label={t("findTrain")}
            placeholder={t("findTrain")}
            value={sought}
            onInput={(event) => setSought(event.currentTarget.value.trim())}
          />
        )}
        <button type="button" class="quiet" data-testid="compose" onClick={() => onOpen("composer")}>
          <Icon name="write" /> {shared("otherMessage")}
        </button>
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
      <div tabIndex={0}>
        {buttons((step) => !trains[step.train ?? ""] && Boolean(step.due))}
        {shown.map((train) => (
          <article key={train.number} class="train" data-testid="train" data-train={train.number}>
            <TrainFacts train={train} />
            {buttons((step) => step.train === train.number)}
          </article>
        ))}
        {matching.length > shown.length && <p class="empty">{t("more", { count: matching.length - shown.length })}</p>}
        {all.length === 0 && <p class="empty">{t("noTrains")}</p>}
        {buttons((step) => !trains[step.train ?? ""] && !step.due)}
      </div>
    </section>
  );
}

function TrainFacts({ train }: { train: Train }) {
  const { duty, book } = useDuty();
  const permits = Object.values(duty.feed.state.value.permits).filter((permit) => permit.train === train.number);
  const driver = duty.feed.holders.value.find(({ post }) => post === `driver:${train.number}`);
  const facts = [
    t("towards", { place: book.places.at(train.direction === "odd" ? -1 : 0)?.name ?? "" }),
    train.kind && valueName(book, "kind", train.kind),
    train.length && `${train.length} m`,
    train.key && train.key !== STOCK_KEY && t("key", { key: train.key }),
    train.phone,
  ];
  return (
    <>
      <header>
        <h3>{train.number}</h3>
        <span>{positionName(train)}</span>
        <Simulated person={driver?.person} />
        {train.halted && <span class="tag bad">{t("halted")}</span>}
        {train.overdue && <span class="tag bad">{t("overdue")}</span>}
        {train.commsFailed && <span class="tag bad">{t("commsFailed")}</span>}
      </header>
      {duty.phones.state.value?.unreachable.includes(train.number) && (
        <p class="failure" role="alert" data-testid="unreachable">
          <Icon name="warning" /> {t(duty.phones.on.value ? "unreachable" : "unreachableOff")}
        </p>
      )}
      <p class="muted">{facts.filter(Boolean).join(" · ")}</p>
      {permits.map(({ exchange, to, toSignal, chainage, lineClear, status }) => (
        <p key={exchange} data-testid="permit" data-state={status} data-line-clear={lineClear}>
          {t(lineClear ? "lineClearTo" : "permitTo", {
            to: toSignal ? `${to}, ${valueName(book, "limit", "signal")}` : (chainage ?? to),
          })}{" "}
          <span class={status === "in-force" ? "tag good" : "tag wary"}>
            <Icon name={status === "in-force" ? "check" : "clock"} />
            {t.maybe(`permit.${status}`) ?? status}
          </span>
        </p>
      ))}
    </>
  );
}
