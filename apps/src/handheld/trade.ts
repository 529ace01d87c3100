import { postKind, postTrain } from "../shared/model/posts";
import type { Form } from "../shared/model/rulebook";

/** The standard forms that a role shares with others, and that are its daily work all the same, by words in their ids. */
const TRADES: Record<string, string[]> = {
  shunter: ["shunt", "key", "secur", "scotch", "detach"],
  attendant: ["key", "arrived", "departed", "shunt", "bunch", "scotch"],
};

const sharersOf = ({ routes }: Form) => new Set(routes.flatMap(({ from }) => from.map(postKind))).size;

/** A post's own forms: those that no other role has, then those of its trade. Without a train, the rarest others follow. */
export function ownForms(forms: Form[], post: string): Form[] {
  const routine = forms.filter(({ urgent }) => !urgent);
  const trade = TRADES[postKind(post)] ?? [];
  return [
    ...new Set([
      ...(postTrain(post) && trade.length === 0 ? [] : routine.filter((form) => sharersOf(form) === 1)),
      ...trade.flatMap((word) => routine.filter(({ id }) => id.includes(word))),
      ...(postTrain(post) ? [] : forms.toSorted((a, b) => sharersOf(a) - sharersOf(b))),
    ]),
  ];
}
