import { useRef } from "preact/hooks";
import { call, linePath } from "../../shared/link/http";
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
    const body = { ...request, id };
    return (await session.authorised((token) => call(path, { method: "POST", token, body }))).json();
  };
  return { write, settle: () => ids.clear() };
}
