import type { ComponentChildren } from "preact";
import { clockOf, dayOf, offsetOf, stampOf } from "../../shared/model/time";
import { language } from "../../shared/preferences";
import { Icon } from "../../shared/ui/Icon";
import type { Controls } from "./controls";
import { type Deck, SPEEDS } from "./deck";
import { t } from "./text";

const KEYS = [
  ["Space", "keys.play"],
  ["← →", "keys.seek"],
  ["Page Up, Page Down", "keys.minute"],
  ["↑ ↓", "keys.step"],
  ["Home, End", "keys.ends"],
  ["+ −", "keys.zoom"],
  [", .", "keys.speed"],
  ["I, O, L", "keys.loop"],
  ["S", "skip"],
] as const;

interface Props {
  controls: Controls;
  zone: string;
  /** The page's own tools, such as for cases and export. */
  children?: ComponentChildren;
}

export function Toolbar({ controls, zone, children }: Props) {
  const { deck } = controls;
  const status = deck.status.value;
  const symbol = (name: "previous" | "next" | "zoomIn" | "zoomOut", sign: string, act: () => void) => (
    <button type="button" aria-label={t(name)} title={t(name)} data-testid={name} onClick={act}>
      {sign}
    </button>
  );
  const toggle = (name: "skip" | "loop", on: boolean, act: () => void) => (
    <button type="button" aria-pressed={on} data-testid={name} onClick={act}>
      <Icon name={on ? "check" : name === "loop" ? "repeat" : "clock"} /> {t(name)}
    </button>
  );
  return (
    <div class="transport">
      <button type="button" class="primary" data-testid="transport" data-state={status} onClick={() => deck.toggle()}>
        <Icon name={({ paused: "play", playing: "pause", waiting: "clock" } as const)[status]} />{" "}
        {t(status === "paused" ? "play" : "pause")}
      </button>
      {symbol("previous", "‹", () => controls.step(-1))}
      {symbol("next", "›", () => controls.step(1))}
      <Clock deck={deck} zone={zone} />
      <select
        aria-label={t("speed")}
        title={t("speed")}
        value={deck.speed.value}
        onChange={(event) => controls.setSpeed(Number(event.currentTarget.value))}
      >
        {SPEEDS.map((speed) => (
          <option key={speed} value={speed}>
            {speed.toLocaleString(language.value)}×
          </option>
        ))}
      </select>
      {toggle("skip", deck.skipping.value, () => controls.toggleSkipping())}
      {toggle("loop", Boolean(deck.loop.value), () => controls.toggleLoop())}
      {symbol("zoomOut", "−", () => controls.zoom(0.5))}
      {symbol("zoomIn", "+", () => controls.zoom(2))}
      <details class="keys">
        <summary>{t("keys")}</summary>
        <dl>
          {KEYS.map(([keys, meaning]) => (
            <div key={keys}>
              <dt>{keys === "Space" ? t("space") : keys}</dt>
              <dd>{t(meaning)}</dd>
            </div>
          ))}
          <div>
            <dt>{t("mouse")}</dt>
            <dd>{t("keys.mouse")}</dd>
          </div>
        </dl>
      </details>
      <div class="tools">{children}</div>
    </div>
  );
}

function Clock({ deck, zone }: { deck: Deck; zone: string }) {
  const at = Math.floor(deck.at.value);
  return (
    <time class="playhead-clock" dateTime={new Date(at).toISOString()} data-testid="clock" data-at={at}>
      <strong>
        {clockOf(at, zone)}
        <small>.{Math.floor((at % 1000) / 100)}</small>
      </strong>
      <small class="muted">
        {dayOf(at, zone)} {offsetOf(at, zone)}
      </small>
    </time>
  );
}

/** The playhead within the whole range. */
export function Scrubber({ deck, zone }: { deck: Deck; zone: string }) {
  const { from, to } = deck.replay.range;
  return (
    <input
      type="range"
      aria-label={t("position")}
      aria-valuetext={stampOf(deck.at.value, zone)}
      min={0}
      max={to - from}
      value={Math.round(deck.at.value - from)}
      onInput={(event) => deck.seek(from + Number(event.currentTarget.value))}
    />
  );
}
