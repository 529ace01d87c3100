import { signal } from "@preact/signals";
import { stored } from "../storage";

const keptKey = stored<string>("localStorage", "talk-key");

/** The key that talks besides Space, on this device. */
export const talkKey = signal(keptKey.get());
let learning = false;

/** Names a key by the best that the browser gives. A phone's side key often has a number and nothing else. */
function nameOf({ code, key, keyCode }: KeyboardEvent): string {
  return [code, key].find((name) => name && name !== "Unidentified") ?? (keyCode ? `#${keyCode}` : "Unidentified");
}

export function chooseTalkKey(name: string | undefined) {
  talkKey.value = name;
  keptKey.set(name);
}

/** Makes the next key the talk key; Escape and Tab give up. Returns the function that stops waiting. */
export function learnTalkKey(done: () => void): () => void {
  const learn = (event: KeyboardEvent) => {
    if (event.key !== "Escape" && event.key !== "Tab") {
      event.preventDefault();
      chooseTalkKey(nameOf(event));
    }
    done();
  };
  learning = true;
  addEventListener("keydown", learn, { capture: true, once: true });
  return () => {
    learning = false;
    removeEventListener("keydown", learn, { capture: true });
  };
}

/**
 * Makes Space and the learnt key talk, and lets go whenever the page could miss the key coming up. A key that types keeps its
 * usual job in a text field, and on a control that was reached by keyboard.
 * Returns the function that undoes this.
 */
export function bindTalkKey(talk: { press(): void; release(): void; end(): void }): () => void {
  const bound = new AbortController();
  const options = { signal: bound.signal, capture: true };
  let tabbed = false;
  let held = "";

  const needsSpace = (target: EventTarget | null) =>
    target instanceof Element &&
    (target.matches("textarea, select, input:not([type=radio], [type=checkbox])") ||
      (tabbed && target.matches("button:not(.talk), summary, input")));

  const keyDown = (event: KeyboardEvent) => {
    tabbed ||= event.key === "Tab";
    const name = nameOf(event);
    const types = event.key.length === 1 || event.key === "Enter";
    if (learning || (name !== "Space" && name !== talkKey.peek())) return;
    if (!held && types && needsSpace(event.target)) return;
    event.preventDefault();
    if (event.repeat) return;
    held = name;
    talk.press();
  };
  const keyUp = (event: KeyboardEvent) => {
    if (nameOf(event) !== held) return;
    event.preventDefault();
    letGo();
  };
  const letGo = () => {
    held = "";
    talk.release();
  };
  const pointed = () => {
    tabbed = false;
  };

  addEventListener("keydown", keyDown, options);
  addEventListener("keyup", keyUp, options);
  addEventListener("pointerdown", pointed, options);
  addEventListener("blur", letGo, { signal: bound.signal });
  // A hidden page's timers are slowed, so there is no tail.
  document.addEventListener("visibilitychange", () => document.hidden && talk.end(), options);
  return () => bound.abort();
}
