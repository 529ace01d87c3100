import { useEffect, useRef, useState } from "preact/hooks";
import { repeats } from "../shared/model/api";
import { useRadio } from "../shared/radio/context";
import { useDuty } from "../shared/ui/context";

const REMIND_MS = 8_000;
const LOCK_AGAIN_MS = 10_000;

/** Keeps the screen on, and reports whether that works. A browser lets go whenever the page is hidden or power is low. */
export function useWakeLock(): boolean {
  const [works, setWorks] = useState(true);
  useEffect(() => {
    const ended = new AbortController();
    let lock: Promise<WakeLockSentinel | undefined> = Promise.resolve(undefined);
    const renew = async (held: WakeLockSentinel | undefined) => {
      if ((held && !held.released) || document.hidden || ended.signal.aborted) return held;
      const next = await navigator.wakeLock?.request("screen").catch(() => undefined);
      setWorks(Boolean(next));
      return next;
    };
    const acquire = () => {
      lock = lock.then(renew);
    };
    acquire();
    const timer = setInterval(acquire, LOCK_AGAIN_MS);
    for (const type of ["visibilitychange", "pointerup"]) document.addEventListener(type, acquire, ended);
    return () => {
      ended.abort();
      clearInterval(timer);
      lock.then((held) => held?.release());
    };
  }, []);
  return works;
}

/** Sounds and vibrates for each new order, and for a stop, until the screen is touched. Other news beeps once. */
export function useAlerts(stopped: boolean, news: (number | undefined)[]) {
  const { duty } = useDuty();
  const radio = useRadio();
  const owed = duty.steps.value.filter(({ form }) => repeats(form)).map(({ exchange }) => exchange);
  // An emergency has a signal of its own.
  const orders = useNewcomers([...owed, stopped && !duty.emergencies.standing.value ? "stop" : undefined]);
  const heard = useNewcomers(news.map((number, kind) => number && `${kind} ${number}`));
  const open = owed.length > 0 || stopped;

  useEffect(() => {
    if (heard) radio.tones.play("waiting");
  }, [radio, heard]);

  const seen = useRef(0);
  useEffect(() => {
    if (orders === seen.current || !open) return;
    const touched = new AbortController();
    // No signal may drown the words of whoever has the floor.
    const signal = () => (radio.speakers.peek().length > 0 ? radio.tones.vibrate("order") : radio.tones.play("order"));
    const timer = setInterval(signal, REMIND_MS);
    const quieten = () => {
      seen.current = orders;
      touched.abort();
      clearInterval(timer);
    };
    signal();
    for (const type of ["pointerdown", "keydown"]) addEventListener(type, quieten, touched);
    return quieten;
  }, [radio, orders, open]);
}

/** Counts the occasions on which a list has gained a member. */
function useNewcomers(members: unknown[]): number {
  const last = useRef({ members: [] as unknown[], count: 0 });
  const gained = members.some((member) => member && !last.current.members.includes(member));
  last.current = { members, count: last.current.count + (gained ? 1 : 0) };
  return last.current.count;
}
