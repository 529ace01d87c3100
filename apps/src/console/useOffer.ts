import { useRef } from "preact/hooks";
import { type Handover, type Handovers, isOfPost } from "../shared/handover/model";
import { linePath } from "../shared/link/http";
import { isMessage } from "../shared/model/api";
import { useDuty } from "../shared/ui/context";
import { useLoaded } from "../shared/ui/hooks";

/** The standing offer of this post. Its list is kept up to date only while it is followed. */
export function useOffer(followed: boolean): Handover | undefined {
  const { duty, book } = useDuty();
  const latest = duty.feed.entries.value.findLast(
    (entry) => (isOfPost(entry) && entry.body.post === duty.post) || (followed && isMessage(entry)),
  );
  const emergency = followed ? duty.emergencies.standing.value : undefined;
  const { value } = useLoaded([followed, duty.live.value, latest?.number, emergency?.id, emergency?.stop].join(), () =>
    duty.session.get<Handovers>(`${linePath(book.id)}/handovers`),
  );
  const known = useRef(value);
  known.current = value ?? known.current;
  return known.current?.offers.find(({ by }) => by.post === duty.post);
}
