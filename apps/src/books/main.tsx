import { Session } from "../shared/link/session";
import { mount } from "../shared/ui/mount";
import { SignedIn } from "../shared/ui/SignedIn";
import { Books } from "./Books";

/** The session of whichever app this tab came from, or else one of the page's own. */
function sessionAtHand(): Session {
  const borrowable = new URLSearchParams(location.search).has("sample")
    ? []
    : (["console", "investigator", "handheld"] as const);
  return borrowable.map((app) => new Session(app)).find(({ account }) => account.peek()) ?? new Session("books");
}

const session = sessionAtHand();

mount(
  <SignedIn session={session} serves={(role) => role !== "admin"}>
    <Books session={session} />
  </SignedIn>,
);
