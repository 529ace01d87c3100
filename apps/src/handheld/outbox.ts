import { signal } from "@preact/signals";
import { stored } from "../shared/storage";
import type { Report } from "./reports";

const kept = stored<Report[]>("localStorage", "handheld.outbox");

/** Every report on this device that the gateway has not answered, oldest first, whoever made it. */
export const reports = signal(kept.get() ?? []);
/** False while the reports would be lost with the page. */
export const saved = signal(true);

/** Changes the outbox as it is stored now, since another tab may have added to it. */
function change(edit: (all: Report[]) => Report[]) {
  const next = edit(saved.peek() ? (kept.get() ?? []) : reports.peek());
  saved.value = kept.set(next);
  reports.value = next;
}

export const addReport = (report: Report) => change((all) => [...all, report]);
export const removeReport = (id: string) => change((all) => all.filter((report) => report.id !== id));
export const amendReport = (id: string, news: Partial<Report>) =>
  change((all) => all.map((report) => (report.id === id ? { ...report, ...news } : report)));

addEventListener("storage", ({ key }) => {
  if (key === "vetel.handheld.outbox" && saved.peek()) reports.value = kept.get() ?? [];
});
