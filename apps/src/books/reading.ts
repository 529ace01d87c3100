/** What the page of a graph and the page of a table have in common. */

import { useEffect, useState } from "preact/hooks";
import type { Session } from "../shared/link/session";
import type { Rulebook } from "../shared/model/rulebook";
import { clockOf, dayOf } from "../shared/model/time";
import type { View } from "./view";

export interface PageProps {
  session: Session;
  rulebook: Rulebook;
  view: View;
}

const POLL_MS = 2000;
/** Within the 5 s in which a stale screen must say so. */
const STALE_MS = 4500;
const READERS = ["investigator", "supervisor", "admin"];

/** Staff write in the books. Others only read, and each reading is journalled. */
export function writes({ account }: Session): boolean {
  const roles = account.value?.roles ?? [];
  return !roles.includes("investigator") && roles.some((role) => !READERS.includes(role));
}

/** A number that rises whenever the book should be read again: by itself for staff, and for anyone on request. */
export function useRound(session: Session): [round: number, again: () => void] {
  const [round, setRound] = useState(0);
  const again = () => setRound((last) => last + 1);
  const polls = writes(session);
  useEffect(() => {
    if (!polls) return;
    const poll = () => document.hidden || setRound((last) => last + 1);
    const timer = setInterval(poll, POLL_MS);
    document.addEventListener("visibilitychange", poll);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", poll);
    };
  }, [polls]);
  return [round, again];
}

/** Whether a book that follows the line has gone unanswered for too long since it was last read. */
export function useOverdue(session: Session, readAt: number | undefined): boolean {
  const [overdue, setOverdue] = useState<number>();
  useEffect(() => {
    const timer = setTimeout(() => setOverdue(readAt), STALE_MS);
    return () => clearTimeout(timer);
  }, [readAt]);
  return writes(session) && readAt !== undefined && overdue === readAt;
}

/** The time of printing, while the page is being printed by its button or by the browser's. */
export function usePrinting(): [since: number | undefined, print: () => void] {
  const [since, setSince] = useState<number>();
  useEffect(() => {
    const stop = new AbortController();
    addEventListener("beforeprint", () => setSince((known) => known ?? Date.now()), stop);
    addEventListener("afterprint", () => setSince(undefined), stop);
    return () => stop.abort();
  }, []);
  // print() takes its picture before this script could render, so the page is made ready first.
  const print = () => {
    setSince(Date.now());
    setTimeout(() => window.print());
  };
  return [since, print];
}

export const stampOf = (time: string | number, zone: string) =>
  `${dayOf(time, zone)} ${clockOf(time, zone).slice(0, 5)}`;
