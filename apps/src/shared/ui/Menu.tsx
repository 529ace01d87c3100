import type { ComponentChildren } from "preact";
import { isDesk } from "../model/posts";
import { postName } from "../names";
import { PhoneCard } from "../phone/PhoneCard";
import { t } from "../text";
import { useDuty } from "./context";
import { useAction } from "./hooks";
import { Preferences } from "./Preferences";
import { SignOut } from "./SignedIn";
import { Failure } from "./Words";

/** Who is at the post, their preferences, and the two ways out. */
export function Menu({ children }: { children?: ComponentChildren }) {
  const { duty, book } = useDuty();
  const { busy, failure, run } = useAction();
  return (
    <div class="stack">
      <p>
        <strong>{duty.session.account.value?.person.name}</strong>
        <br />
        {postName(duty.post)} · {book.number} {book.name}
      </p>
      <Preferences />
      {children}
      <button type="button" disabled={busy} data-testid="leave-post" onClick={() => run(() => duty.leave())}>
        {t("leavePost")}
      </button>
      <Failure failure={failure} />
      <SignOut session={duty.session} />
      {isDesk(duty.post) && <PhoneCard />}
    </div>
  );
}
