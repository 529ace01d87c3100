import { translator } from "../preferences";

export const t = translator({
  diagram: ["Line diagram", "Vonalábra"],
  "hold.pending": ["pending", "függőben"],
  "hold.in-force": ["in force", "érvényes"],
  "hold.occupied": ["occupied", "foglalt"],
  "hold.contested": ["CONTESTED", "KONFLIKTUS"],
  "hold.works": ["works", "vágányzár"],
  "hold.works-pending": ["works, pending", "vágányzár, függőben"],
  "hold.superseded": ["superseded", "felülírva"],
  "hold.withdrawing": ["being withdrawn", "visszavonás alatt"],
  vehicles: ["vehicles", "járművek"],
  keysOut: ["Keys out", "Kulcsok kiadva"],
  closed: ["Post closed", "Szolgálatszünet"],
  failed: ["Block failed", "Biztber. hiba"],
  halted: ["ordered to stop", "megállítva"],
  overdue: ["overdue", "késik"],
  unplaced: ["Position not reported: {trains}", "Nem jelentett helyzet: {trains}"],
  "reach.app": ["by app", "alkalmazáson"],
  "reach.phone": ["phone only", "csak telefonon"],
  "reach.unreachable": ["unreachable", "nem érhető el"],
  "reach.vacant": ["nobody", "betöltetlen"],
  "reach.held": ["staffed", "betöltve"],
});

export const holdName = (look: string) => t.maybe(`hold.${look}`) ?? look;
