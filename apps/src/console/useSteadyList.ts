import { useEffect, useRef, useState } from "preact/hooks";
import { heldOrder } from "./queue";

const REST_MS = 1_500;

/**
 * Keeps the cards of a list from moving under the pointer or the keyboard's focus. Meanwhile a card that has gone
 * leaves a gap, and those above keep their height. The list settles when both have left, or have come to rest on no
 * card. The focus never passes to another card by itself, so a second Enter sends nothing.
 */
export function useSteadyList(ids: string[]) {
  const list = useRef<HTMLOListElement>(null);
  const shown = useRef(ids);
  const [held, setHeld] = useState(false);
  shown.current = held ? heldOrder(shown.current, ids) : ids;

  useEffect(() => {
    const element = list.current;
    if (!element) return;
    let usedAt = 0;
    const cards = () => [...element.querySelectorAll<HTMLElement>(":scope > li")];
    const focused = () => element.querySelector(":scope > li:is(:focus, :has(:focus-visible))");
    const hold = (level: number) => {
      usedAt = performance.now();
      const lowest = Math.max(level, focused()?.getBoundingClientRect().top ?? level);
      for (const [card, { height, bottom }] of cards().map((card) => [card, card.getBoundingClientRect()] as const)) {
        card.style.minHeight = `${height}px`;
        card.style.maxHeight = bottom < lowest ? `${height}px` : "";
      }
      setHeld(true);
    };
    const settle = () => {
      for (const card of cards()) card.removeAttribute("style");
      setHeld(false);
    };
    const timer = setInterval(() => {
      if (performance.now() - usedAt < REST_MS) return;
      if (focused()?.querySelector(".gone")) element.focus({ preventScroll: true });
      if (!focused() && !element.querySelector("article:hover")) settle();
    }, REST_MS / 3);
    const bound = new AbortController();
    const options = { signal: bound.signal };
    element.addEventListener(
      "pointermove",
      ({ clientY, pointerType }) => pointerType !== "touch" && hold(clientY),
      options,
    );
    element.addEventListener("pointerleave", () => focused() || settle(), options);
    element.addEventListener(
      "focusin",
      ({ target }) => (target === element ? settle() : focused() && hold(0)),
      options,
    );
    element.addEventListener("keydown", () => focused() && hold(0), options);
    return () => {
      clearInterval(timer);
      bound.abort();
    };
  }, []);
  return { list, order: shown.current };
}
