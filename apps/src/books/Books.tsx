import { useEffect, useState } from "preact/hooks";
import { linePath } from "../shared/link/http";
import type { Session } from "../shared/link/session";
import type { LineName } from "../shared/model/api";
import type { Rulebook } from "../shared/model/rulebook";
import { t as shared } from "../shared/text";
import { appName } from "../shared/ui/accountText";
import { Retry } from "../shared/ui/Gate";
import { useLoaded } from "../shared/ui/hooks";
import { Brand, Preferences } from "../shared/ui/Preferences";
import { SessionLost, SignOut } from "../shared/ui/SignedIn";
import { Failure } from "../shared/ui/Words";
import { GraphPage } from "./GraphPage";
import { TablePage } from "./TablePage";
import { t } from "./text";
import { BOOKS, linkTo, viewOf } from "./view";

export function Books({ session }: { session: Session }) {
  const [asked, setAsked] = useState(viewOf(location.hash));
  useEffect(() => {
    const follow = () => setAsked(viewOf(location.hash));
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);

  const lines = useLoaded("lines", () => session.get<LineName[]>("/lines"));
  const line = asked.line ?? session.seat.value?.line ?? lines.value?.[0]?.id;
  const book = useLoaded(line ?? "", async () => (line ? session.get<Rulebook>(linePath(line)) : undefined));
  const view = { ...asked, line };
  const failed = [lines, book].find(({ failure }) => failure);
  const Page = view.book === "graph" && view.as !== "table" ? GraphPage : TablePage;
  return (
    <main class="books">
      <header>
        <Brand />
        <h1>{t("books")}</h1>
        <select
          aria-label={shared("line")}
          value={book.value?.id ?? line}
          onChange={(event) => {
            location.hash = linkTo({ line: event.currentTarget.value, book: view.book, date: view.date });
          }}
        >
          {lines.value?.map(({ id, number, name }) => (
            <option key={id} value={id}>
              {number} {name}
            </option>
          ))}
        </select>
        <span class="reader">{session.account.value?.person.name}</span>
        <Preferences />
        {session.app === "books" ? (
          <SignOut session={session} />
        ) : (
          <a href={`/${session.app}`}>{appName(session.app)}</a>
        )}
      </header>
      <nav aria-label={t("books")}>
        {BOOKS.map((name) => (
          <a
            key={name}
            href={linkTo({ line, book: name, date: view.date })}
            aria-current={name === view.book ? "page" : undefined}
            data-testid="book"
            data-book={name}
          >
            {t(name)}
          </a>
        ))}
      </nav>
      {failed && (
        <div class="stack empty">
          <Failure failure={failed.failure} />
          <Retry onClick={failed.reload} />
        </div>
      )}
      {lines.value?.length === 0 && <p class="empty">{shared("noLine")}</p>}
      {book.value && <Page key={linkTo(view)} session={session} rulebook={book.value} view={view} />}
      <SessionLost session={session} />
    </main>
  );
}
