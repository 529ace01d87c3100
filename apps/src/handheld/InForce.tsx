import type { Train } from "../shared/model/ledger";
import { postId, postKind, postTrain } from "../shared/model/posts";
import { clockOf } from "../shared/model/time";
import { positionName } from "../shared/names";
import { useDuty } from "../shared/ui/context";
import { Words } from "../shared/ui/Words";
import { inForceFor } from "./papers";
import { t } from "./text";

/** What stands for this post besides its banner: orders, keys, what it has begun, and the trains near its place. */
export function InForce() {
  const { duty, book } = useDuty();
  const state = duty.feed.state.value;
  const { keys, matters } = inForceFor(state, duty.post);
  const place = postKind(duty.post) === "attendant" ? postId(duty.post) : undefined;
  const isNear = ({ position: at }: Train) => place && [at?.place, at?.leg?.from, at?.leg?.to].includes(place);
  const near = Object.values(state.trains).filter(isNear);
  return (
    <>
      <Orders />
      {postTrain(duty.post) &&
        keys.map(({ place }) => (
          <p key={place} class="paper">
            <strong>{t("keys")}</strong> {place}
          </p>
        ))}
      {matters.length > 0 && <h2>{t("notEnded")}</h2>}
      {matters.map(({ since, words }) => (
        <div key={since + words[book.language]} class="paper" data-testid="matter">
          <time dateTime={since}>{clockOf(since, book.timezone)}</time>
          <Words book={book} words={words} />
        </div>
      ))}
      {near.length > 0 && <h2>{t("trainsNear")}</h2>}
      {near.map((train) => (
        <p key={train.number} class="paper" data-testid="near" data-train={train.number}>
          <strong>{train.number}</strong> {positionName(train)}
        </p>
      ))}
    </>
  );
}

/** The written orders in force for this post's train, or else what is given for none. */
export function Orders({ none }: { none?: string }) {
  const { duty, book } = useDuty();
  const { orders } = inForceFor(duty.feed.state.value, duty.post);
  if (orders.length === 0) return none ? <p class="muted">{none}</p> : null;
  return (
    <>
      <h2>{t(duty.live.value ? "inForce" : "lastInForce")}</h2>
      {orders.map(({ number, issued }) => (
        <div key={number} class="paper order" data-testid="order" data-number={number}>
          <strong>{t("orderNumber", { number })}</strong>{" "}
          <time dateTime={issued.opened}>{clockOf(issued.opened, book.timezone)}</time>
          <Words book={book} words={issued.words} />
        </div>
      ))}
    </>
  );
}
