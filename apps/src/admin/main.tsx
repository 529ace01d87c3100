import { Session } from "../shared/link/session";
import { mount } from "../shared/ui/mount";
import { SignedIn } from "../shared/ui/SignedIn";
import { Admin } from "./Admin";

const session = new Session("admin");

mount(
  <SignedIn session={session} serves={(role) => role === "admin"}>
    <Admin session={session} />
  </SignedIn>,
);
