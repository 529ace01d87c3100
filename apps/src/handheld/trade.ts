import { postKind, postTrain } from "../shared/model/posts";
import type { Form } from "../shared/model/rulebook";

/** The standard forms that a role shares with others, and that are its daily work all the same, by words in their ids. */
const TRADES: Record<string, string[]> = {
  shunter: ["shunt", "key", "secur", "scotch", "detach"],
  attendant: ["key", "arrived", "departed", "shunt", "bunch", "scotch"],
};

/** What a role comes to the line for. These go before all else. */
const ERRANDS: Record<string, string[]> = { worker: ["possession-request", "key-request"] };

const sharersOf = ({ routes }: Form) => new Set(routes.flatMap(({ from }) => from.map(postKind))).size;

/** A post's own forms: its errands, those that no other role has, those of its trade and, without a train, the rarest others. */
export function ownForms(forms: Form[], post: string): Form[] {
  const routine = forms.filter(({ urgent }) => !urgent);
  const trade = TRADES[postKind(post)] ?? [];
  return [
    ...new Set([
      ...(ERRANDS[postKind(post)] ?? []).flatMap((errand) => routine.filter(({ id }) => id === errand)),
      ...(postTrain(post) && trade.length === 0 ? [] : routine.filter((form) => sharersOf(form) === 1)),
      ...trade.flatMap((word) => routine.filter(({ id }) => id.includes(word))),
      ...(postTrain(post) ? [] : forms.toSorted((a, b) => sharersOf(a) - sharersOf(b))),
    ]),
  ];
}
