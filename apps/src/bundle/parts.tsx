import type { ComponentChildren } from "preact";
import { stampOf } from "../shared/model/time";
import { useTitle } from "../shared/ui/hooks";
import { Preferences } from "../shared/ui/Preferences";
import type { Bundle } from "./data";
import { t } from "./text";

export function Header(props: { bundle: Bundle; page: "report" | "replay"; children?: ComponentChildren }) {
  const { book } = props.bundle;
  const title = `${t(props.page)}: ${book.number} ${book.name}`;
  const other = props.page === "report" ? "replay" : "report";
  useTitle(title);
  return (
    <header class="bundle-header">
      <h1>{title}</h1>
      {props.children}
      <a href={`${other}.html`}>{t(other)}</a>
      <Preferences />
    </header>
  );
}

/** Whatever keeps the bundle, or these pages, from having the whole range. */
export function Limits({ bundle: { summary, book, range } }: { bundle: Bundle }) {
  const { to, until, pagesEndAt, unsealed } = summary;
  const limits = [
    to && Date.parse(until) < Date.parse(to) && t("endsEarly", { time: stampOf(until, book.timezone) }),
    pagesEndAt && t("pagesEnd", { number: pagesEndAt, time: stampOf(range.to, book.timezone) }),
    unsealed && t("unsealed", { numbers: unsealed.join(", ") }),
  ].filter(Boolean);
  return (
    <div>
      {limits.map((limit) => (
        <p key={limit} class="forewarning" data-testid="limit">
          {limit}
        </p>
      ))}
    </div>
  );
}

export function Transcripts({ bundle, transmission }: { bundle: Bundle; transmission: number }) {
  return (
    <>
      {bundle.transcripts
        .filter((one) => one.transmission === transmission)
        .map(({ text, machineMade, person }, order) => (
          <p key={order} class="enclosed-transcript" data-testid="transcript">
            <span class="tag wary">{t(machineMade ? "machineMade" : "typed", { name: person.name })}</span> {text}
          </p>
        ))}
    </>
  );
}
