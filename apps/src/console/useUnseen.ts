import type { RefObject } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Row } from "./queue";

const LOOK_MS = 200;
/** How much of a card's top must show: its heading and its first words. */
const HEAD_PX = 90;

/** The ranks of what was sent to this desk, which the gateway passes on by phone unless it is seen. */
const ADDRESSED = ["alarm", "read-back", "request", "blocked"];

const keyOf = ({ id, rank }: Row) => `${id} ${rank === "blocked" ? "request" : rank}`;

function inView(card: Element | null | undefined): boolean {
  if (!card || document.hidden) return false;
  const { left, width, top, height } = card.getBoundingClientRect();
  return [top + 4, top + Math.min(height - 4, HEAD_PX)].every((y) =>
    card.contains(document.elementFromPoint(left + width / 2, y)),
  );
}

/** The cards for this desk that have not yet stood on a visible page, neither scrolled away nor covered. */
export function useUnseen(list: RefObject<HTMLElement | null>, rows: Row[]): Row[] {
  const [seen, setSeen] = useState<string[]>([]);
  const addressed = rows.filter(({ rank }) => ADDRESSED.includes(rank));
  const unseen = addressed.filter((row) => !seen.includes(keyOf(row)));
  // biome-ignore lint/correctness/useExhaustiveDependencies: the keys stand for the rows
  useEffect(() => {
    if (unseen.length === 0) return;
    const timer = setInterval(() => {
      const now = unseen.filter(({ id }) => inView(list.current?.querySelector(`[data-row="${id}"]`)));
      if (now.length > 0) setSeen(addressed.filter((row) => now.includes(row) || !unseen.includes(row)).map(keyOf));
    }, LOOK_MS);
    return () => clearInterval(timer);
  }, [unseen.map(keyOf).join()]);
  return unseen;
}
