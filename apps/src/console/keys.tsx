import { Fragment } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { Dialog } from "../shared/ui/Dialog";
import { t } from "./text";

const CARDS = ".queue [data-row]";

const find = (selector: string) => document.querySelector<HTMLElement>(selector);
const cards = () => [...document.querySelectorAll<HTMLElement>(CARDS)];
const press = (selector: string) => () => find(selector)?.click();
const visit = (selector: string) => () => find(selector)?.focus();

/** Selecting a card brings the words that Enter would send into view. */
function select(card: HTMLElement | null | undefined) {
  card?.focus({ preventScroll: true });
  card?.scrollIntoView({ block: "nearest" });
  card?.querySelector("[data-usual]")?.closest(".answer")?.scrollIntoView({ block: "nearest" });
}

/** With no request left, no card stays selected for the Enter that follows. */
function selectRequest() {
  const requests = ['[data-rank="request"]', '[data-rank="blocked"]:has([data-usual])', '[data-rank="blocked"]'];
  const card = requests.map((which) => find(CARDS + which)).find(Boolean);
  if (card) select(card);
  else letGo();
}

const letGo = visit(".queue > ol");

function selectFirst() {
  letGo();
  requestAnimationFrame(() => select(cards()[0]));
}

function toggleGraph() {
  find('[data-testid="enlarge-graph"]')?.click();
  find(".graph-panel [tabindex]")?.focus();
}

/** Each key does what a control on the page does, and so is bound by the same checks. */
const letters = {
  p: ["permit", selectRequest],
  q: ["queue", selectFirst],
  a: ["answer", press('.queue .call[data-state="ringing"] [data-usual]')],
  c: ["call", press('[data-testid="dial"]')],
  r: ["replay", press('[data-testid="replay"]')],
  m: ["message", press('[data-testid="compose"]')],
  e: ["emergency", press(".emergency-button")],
  n: ["dismiss", visit(".notices button")],
  t: ["trains", visit(".trains > div")],
  g: ["graph", toggleGraph],
  j: ["journal", visit(".log > div")],
  s: ["posts", visit(".posts > ul")],
  b: ["books", press('[data-testid="books"]')],
  h: ["handover", press('[data-testid="handover"]')],
  "?": ["help", press('[data-testid="key-help"]')],
} as const;

function inQueue(key: string, target: HTMLElement): (() => void) | undefined {
  const card = target.closest<HTMLElement>(CARDS);
  const move = (by: number) => () => select(cards()[card ? cards().indexOf(card) + by : 0]);
  if (key === "ArrowDown" || key === "ArrowUp") return move(key === "ArrowDown" ? 1 : -1);
  if (key !== "Enter" || target !== card) return undefined;
  return () => {
    const usual = card.querySelector<HTMLElement>("[data-usual]");
    if (usual) usual.click();
    else card.querySelector<HTMLElement>("input, select")?.focus();
  };
}

function actionFor({ key, target }: KeyboardEvent): (() => void) | undefined {
  if (!(target instanceof HTMLElement || target instanceof SVGElement)) return undefined;
  if (key === "Escape") return target.closest(".queue, .trains") ? letGo : undefined;
  if (target.closest("input, select, textarea, form, [role=alertdialog], [role=dialog]")) return undefined;
  if (/^[1-9]$/.test(key)) return () => select(cards()[Number(key) - 1] ?? find(".queue > ol"));
  const letter = key.toLowerCase();
  if (Object.hasOwn(letters, letter)) return letters[letter as keyof typeof letters][1];
  return target instanceof HTMLElement && target.closest(".queue > ol") ? inQueue(key, target) : undefined;
}

/** The console's keys. One that is held down acts once. */
export function useKeys() {
  useLayoutEffect(() => {
    const handle = (event: KeyboardEvent) => {
      if (event.defaultPrevented || event.ctrlKey || event.altKey || event.metaKey) return;
      const action = actionFor(event);
      if (!action) return;
      event.preventDefault();
      if (!event.repeat || event.key.startsWith("Arrow")) action();
    };
    addEventListener("keydown", handle);
    return () => removeEventListener("keydown", handle);
  }, []);
}

export function KeyHelp({ onClose }: { onClose(): void }) {
  const rows = Object.entries(letters).map(([key, [name]]) => [key.toUpperCase(), t(`key.${name}`)]);
  const others = [
    ["Enter", t("key.enter")],
    ["1–9", t("key.number")],
    ["↑ ↓", t("key.arrows")],
    ["Esc", t("key.escape")],
    [t("key.spaceName"), t("key.space")],
  ];
  return (
    <Dialog title={t("keys")} onClose={onClose}>
      <div class="stack">
        <p class="muted">{t("keysWhy")}</p>
        <dl class="key-help">
          {rows.toSpliced(1, 0, ...others).map(([key, what]) => (
            <Fragment key={key}>
              <dt>
                <kbd>{key}</kbd>
              </dt>
              <dd>{what}</dd>
            </Fragment>
          ))}
        </dl>
      </div>
    </Dialog>
  );
}
