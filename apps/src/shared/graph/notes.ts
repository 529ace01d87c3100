/** Sets the remarks column: each note as near to its time as those before it allow. */

import type { Frame } from "./ink";
import { during, type Placed } from "./scene";

export const NOTE_LINE = 13;
const LETTER = 6;

export interface SetNote {
  placed: Placed;
  y: number;
  lines: string[];
}

/** Breaks a text into at most so many lines, and ends with an ellipsis if there is more. */
export function wrap(text: string, letters: number, most: number): string[] {
  const lines: string[] = [];
  let rest = text.replace(/\s+/g, " ").trim();
  while (rest.length > letters && lines.length < most - 1) {
    const space = rest.lastIndexOf(" ", letters);
    const cut = space > 0 ? space : letters;
    lines.push(rest.slice(0, cut));
    rest = rest.slice(cut).trimStart();
  }
  return [...lines, rest.length > letters ? `${rest.slice(0, letters - 1)}…` : rest];
}

/** The notes in view that fit, and how many do not. The more there are, the fewer lines each gets. */
export function setNotes(notes: Placed[], frame: Frame, width: number, say: (note: Placed) => string) {
  const inView = during(notes, frame.top, frame.bottom);
  const rows = Math.floor(frame.height / (NOTE_LINE + 3));
  const shown = inView.length > rows ? inView.slice(0, Math.max(0, rows - 1)) : inView;
  const most = Math.min(5, Math.max(1, Math.floor(rows / inView.length)));
  const size = ({ lines }: SetNote) => lines.length * NOTE_LINE + 3;
  let free = 0;
  const set = shown.map((placed) => {
    const lines = wrap(say(placed), Math.max(8, Math.floor(width / LETTER)), most);
    const note = { placed, y: Math.max(free, frame.y(placed.t) - NOTE_LINE / 2), lines };
    free = note.y + size(note);
    return note;
  });
  // Those that have run off the foot push the earlier ones back up.
  let limit = frame.height - (shown.length < inView.length ? NOTE_LINE + 3 : 0);
  for (const note of [...set].reverse()) {
    note.y = Math.min(note.y, limit - size(note));
    limit = note.y;
  }
  return { set, hidden: inView.length - shown.length };
}
