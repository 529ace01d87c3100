import { useEffect, useState } from "preact/hooks";
import type { Session } from "../shared/link/session";
import { t as shared } from "../shared/text";
import { appName } from "../shared/ui/accountText";
import { Retry } from "../shared/ui/Gate";
import { useAction } from "../shared/ui/hooks";
import { Brand, Preferences } from "../shared/ui/Preferences";
import { SessionLost, SignOut } from "../shared/ui/SignedIn";
import { Imports } from "./Imports";
import { Problem } from "./parts";
import type { Member, OwnRoster, Roster } from "./roster";
import { Staff } from "./Staff";
import { t } from "./text";

const views = ["staff", "imports"] as const;
type View = (typeof views)[number];

export function Admin({ session }: { session: Session }) {
  const [view, setView] = useState<View>("staff");
  return (
    <div class="admin">
      <header>
        <Brand />
        <h1>{appName("admin")}</h1>
        <nav>
          {views.map((name) => (
            <button
              key={name}
              type="button"
              class="quiet"
              aria-current={name === view && "page"}
              data-testid={`view-${name}`}
              onClick={() => setView(name)}
            >
              {t(name)}
            </button>
          ))}
        </nav>
        <span class="muted">{session.account.value?.person.name}</span>
        <Preferences />
        <SignOut session={session} />
      </header>
      <main>
        {session.lost.value ? <SessionLost session={session} /> : <Loaded key={view} session={session} view={view} />}
      </main>
    </div>
  );
}

/** Fetches the whole roster once for a view, and from then on replaces only the people who change. */
function Loaded({ session, view }: { session: Session; view: View }) {
  const [roster, setRoster] = useState<OwnRoster>();
  const { failure, run } = useAction();
  const load = () =>
    run(async () => setRoster({ ...(await session.get<Roster>("/staff")), self: session.account.value?.person.id }));
  // biome-ignore lint/correctness/useExhaustiveDependencies: it loads once
  useEffect(() => void load(), []);
  const replace = (id: string, member?: Member) => {
    setRoster((old) => old && { ...old, people: old.people.filter((other) => other.id !== id).concat(member ?? []) });
    // One's own lines decide who and what is listed.
    if (member && id === roster?.self) void load();
  };

  if (roster && view === "staff") return <Staff session={session} roster={roster} replace={replace} />;
  if (roster) return <Imports session={session} roster={roster} />;
  return (
    <div class="panel stack">
      {failure ? <Problem failure={failure} /> : <p role="status">{shared("loading")}</p>}
      {Boolean(failure) && <Retry onClick={load} />}
    </div>
  );
}
