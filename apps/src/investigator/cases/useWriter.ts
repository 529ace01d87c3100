import { useRef } from "preact/hooks";
import { call, hasCode, linePath } from "../../shared/link/http";
import type { Session } from "../../shared/link/session";
import type { Rulebook } from "../../shared/model/rulebook";
import { newId } from "../../shared/storage";

export interface OnLine {
  session: Session;
  book: Rulebook;
}

export const casesPath = (book: Rulebook, id?: string) =>
  `${linePath(book.id)}/cases${id ? `/${encodeURIComponent(id)}` : ""}`;

/** Posts to the gateway. The same request keeps its id until it is settled, so that trying again adds nothing twice. */
export function useWriter(session: Session) {
  const ids = useRef(new Map<string, string>()).current;
  const write = async <Answer>(path: string, request: object): Promise<Answer> => {
    const key = path + JSON.stringify(request);
    const id = ids.get(key) ?? newId();
    ids.set(key, id);
    const post = () => call(path, { method: "POST", token: session.account.peek()?.token, body: { ...request, id } });
    const response = await post().catch(async (failure) => {
      if (!hasCode(failure, "signed-out")) throw failure;
      await session.fetch("/session"); // which renews the session, or has the password asked for
      return post();
    });
    return response.json();
  };
  return { write, settle: () => ids.clear() };
}
