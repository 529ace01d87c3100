import { language } from "../../shared/preferences";
import type { Reading } from "./model";
import { t } from "./text";

const decimal = (value: number) => value.toLocaleString(language.value, { maximumFractionDigits: 1 });

function durationName(seconds: number): string {
  if (seconds < 120) return t("seconds", { n: seconds });
  return seconds < 7200 ? t("minutes", { n: decimal(seconds / 60) }) : t("hours", { n: decimal(seconds / 3600) });
}

/** An amount in the unit of a reading. */
export const amountName = (amount: number, like: Reading) =>
  like.tail === undefined ? `${decimal(amount)}%` : durationName(amount);

export const valueName = (reading: Reading) => (reading.basis ? amountName(reading.value, reading) : "–");

/** The counts behind a reading. */
export function basisName(reading: Reading): string {
  const { basis, part = 0, tail } = reading;
  if (!basis) return t("nothing");
  return tail === undefined ? t("outOf", { part, basis }) : t("tailOf", { tail: durationName(tail), basis });
}
