import { useEffect, useMemo, useRef } from "preact/hooks";
import { isMessage } from "../shared/model/api";
import { useRadio } from "../shared/radio/context";
import { useDuty } from "../shared/ui/context";
import { useArmed } from "../shared/ui/hooks";
import { Bell } from "./bell";
import { type Cause, Chimes, causesOf } from "./chimes";
import type { Row } from "./queue";

const CHECK_MS = 250;
/** An urgent message that is older than this was there before the page. */
const RECENT_MS = 60_000;

/** Rings for the queue and for others' urgent messages, and reports whether the browser keeps the bell silent. */
export function useBell(rows: Row[]): boolean {
  const { duty } = useDuty();
  const radio = useRadio();
  const bell = useMemo(() => new Bell(), []);
  const latest = useRef(rows);
  latest.current = rows;
  useEffect(() => {
    const chimes = new Chimes();
    const urgent = () =>
      [...duty.feed.unrecorded.peek(), ...duty.feed.entries.peek().filter(isMessage)]
        .filter(
          ({ body, time }) =>
            body.urgent && body.speaker !== duty.post && Date.parse(time) > duty.now.peek() - RECENT_MS,
        )
        .map(({ body }): Cause => ({ id: `urgent-${body.command?.id}`, peal: "alarm", repeats: false }));
    const timer = setInterval(() => {
      if (bell.blocked.peek()) return;
      const speech =
        radio.speakers.peek().length > 0 || radio.talk.state.peek() === "talking" || radio.kind.peek() === "emergency";
      const peal = chimes.next([...urgent(), ...causesOf(latest.current)], performance.now(), speech);
      if (peal) bell.ring(peal);
    }, CHECK_MS);
    return () => {
      clearInterval(timer);
      bell.close();
    };
  }, [bell, duty, radio]);
  // Sound that is allowed also takes a moment to start.
  return useArmed() && bell.blocked.value;
}
