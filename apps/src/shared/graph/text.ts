import { clockOf } from "../model/time";
import { local, translator } from "../preferences";
import type { Mark } from "./model";

export const t = translator({
  graph: ["Train graph", "Munkagrafikon"],
  keys: [
    "Up and down move in time, plus and minus zoom, left and right choose a mark, Enter opens it, Home returns to now.",
    "Fel és le: mozgás az időben; plusz és mínusz: nagyítás; balra és jobbra: bejegyzés választása; Enter: megnyitás; Home: vissza a jelenhez.",
  ],
  remarks: ["Remarks", "Megjegyzés"],
  more: ["+{count} more", "+{count} további"],
  now: ["Now", "Most"],
  zoomIn: ["Zoom in", "Nagyítás"],
  zoomOut: ["Zoom out", "Kicsinyítés"],
  wholeDay: ["Whole day", "Egész nap"],
  legend: ["Legend", "Jelmagyarázat"],
  stale: ["The graph is not being updated.", "A grafikon nem frissül."],
  correction: ["Correction", "Helyesbítés"],
  signal: ["{place}, signal", "{place}, jelző"],
  passenger: ["passenger", "személyvonat"],
  freight: ["freight", "tehervonat"],
  other: ["other train", "egyéb vonat"],
  planned: ["timetable", "menetrend"],
  lineClear: ["between desks", "állomások között"],
  notInForce: ["not in force", "nincs érvényben"],
  void: ["void", "érvénytelen"],
  "mark.position": ["position entered", "felvett helyzet"],
  "mark.departure": ["departure", "indulás"],
  "mark.arrival": ["arrival", "érkezés"],
  "mark.stop": ["stop", "megállás"],
  "mark.end": ["end of run", "menet vége"],
  "mark.request": ["request", "engedélykérés"],
  "mark.permit": ["permit", "engedély"],
  "mark.key-release": ["keys released", "kulcsfüggés feloldva"],
  "mark.key-restore": ["keys restored", "feloldás befejezve"],
  "mark.note": ["remark", "megjegyzés"],
  "status.alarm": ["alarm", "riasztás"],
  "status.pending": ["awaiting read-back", "visszaolvasásra vár"],
  "status.lapsed": ["never read back", "a visszaolvasás elmaradt"],
  "status.replaced": ["replaced", "újabb lépett a helyébe"],
  "status.withdrawing": ["being withdrawn", "visszavonás alatt"],
  "status.withdrawn": ["withdrawn", "visszavonva"],
  "status.retracted": ["retracted", "visszavont jelentés"],
  "status.corrected": ["overruled by a correction", "helyesbítés felülírta"],
});

const statusOf = ({ status }: Mark) => status && (t.maybe(`status.${status}`) ?? status);

/** What a note says, after what has become of it. */
export function noteOf(mark: Mark): string {
  return [mark.status && `[${statusOf(mark)}]`, local(mark.text)].filter(Boolean).join(" ");
}

/** A mark in words. */
export function describe(mark: Mark, zone: string): string {
  const time = clockOf(mark.at, zone).slice(0, 5);
  if (mark.kind === "note") return `${time} ${noteOf(mark)}`;
  const place = mark.chainage ?? (mark.signal ? t("signal", { place: mark.place ?? "" }) : mark.place);
  const way = [mark.kind === "permit" && mark.from, place, mark.towards].filter(Boolean).join(" → ");
  const what = [time, mark.train, t(`mark.${mark.kind}`)].filter(Boolean).join(" ");
  return [what, way, mark.lineClear && t("lineClear"), statusOf(mark)].filter(Boolean).join(" · ");
}
