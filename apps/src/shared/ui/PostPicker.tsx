import { useState } from "preact/hooks";
import { OffPost } from "../calls/OffPost";
import type { Handovers } from "../handover/model";
import { LostNotice, lastLine } from "../handover/PostClaim";
import { linePath } from "../link/http";
import type { Seat, Session } from "../link/session";
import type { LineName } from "../model/api";
import { crewKinds, postKind, roamingKinds } from "../model/posts";
import type { Rulebook } from "../model/rulebook";
import { postName } from "../names";
import { t } from "../text";
import { Gate, Retry } from "./Gate";
import { useLoaded } from "./hooks";
import { SessionLost, SignOut } from "./SignedIn";
import { Failure } from "./Words";

interface Props {
  session: Session;
  serves(role: string): boolean;
}

/** The choice of a line, and of a post on it that fits the person's roles. */
export function PostPicker({ session, serves }: Props) {
  const account = session.account.value;
  const books = useLoaded(account?.token ?? "", async () => {
    const lines = await session.get<LineName[]>("/lines");
    return Promise.all(lines.map(({ id }) => session.get<Rulebook>(linePath(id))));
  });
  const [line, setLine] = useState(lastLine.get());
  const book = books.value?.find(({ id }) => id === line) ?? books.value?.[0];
  const handovers = useLoaded(
    book?.id ?? "",
    async () => book && session.get<Handovers>(`${linePath(book.id)}/handovers`),
  );
  return (
    <Gate title={t("choosePost")}>
      <p class="muted">{account?.person.name}</p>
      <Failure failure={books.failure} />
      {books.failure ? <Retry onClick={books.reload} /> : null}
      {books.value?.length === 0 && <p>{t("noLine")}</p>}
      {book && (
        <>
          <LostNotice handovers={handovers.value} zone={book.timezone} />
          <label class="field">
            <span>{t("line")}</span>
            <select name="line" value={book.id} onChange={(event) => setLine(event.currentTarget.value)}>
              {books.value?.map(({ id, number, name }) => (
                <option key={id} value={id}>
                  {number} {name}
                </option>
              ))}
            </select>
          </label>
          <PostForm
            key={book.id}
            onChoose={(seat) => session.chooseSeat(seat)}
            book={book}
            roles={account?.roles.filter(serves) ?? []}
          />
        </>
      )}
      <SignOut session={session} />
      {book && <OffPost key={book.id} session={session} book={book} />}
      <SessionLost session={session} />
    </Gate>
  );
}

function PostForm({ book, roles, onChoose }: { book: Rulebook; roles: string[]; onChoose(seat: Seat): void }) {
  const kinds = [...crewKinds, ...roamingKinds].filter((kind) => roles.includes(kind));
  const choices = [...kinds, ...book.posts.filter((post) => roles.includes(postKind(post)))];
  const [choice, setChoice] = useState(choices[0]);
  const [id, setId] = useState("");
  if (!choice) return <p>{t("noPost")}</p>;
  const crew = crewKinds.includes(choice);
  return (
    <form
      class="stack"
      data-testid="post-picker"
      onSubmit={(event) => {
        event.preventDefault();
        onChoose({ line: book.id, post: kinds.includes(choice) ? `${choice}:${id}` : choice });
      }}
    >
      <label class="field">
        <span>{t("post")}</span>
        <select name="post" value={choice} onChange={(event) => setChoice(event.currentTarget.value)}>
          {choices.map((post) => (
            <option key={post} value={post}>
              {postName(post)}
            </option>
          ))}
        </select>
      </label>
      {kinds.includes(choice) && (
        <label class="field">
          <span>{t(crew ? "trainNumber" : "ownId")}</span>
          <input
            name="id"
            required
            autocomplete="off"
            inputMode={crew ? "numeric" : "text"}
            pattern={crew ? "[1-9][0-9]{0,5}" : ".+"}
            value={id}
            onInput={(event) => setId(event.currentTarget.value.trim())}
          />
        </label>
      )}
      <button type="submit" class="primary">
        {t("takePost")}
      </button>
    </form>
  );
}
