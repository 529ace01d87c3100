import { useState } from "preact/hooks";
import type { Step } from "../shared/model/api";
import { postId, postKind, postTrain } from "../shared/model/posts";
import { type Form, formsFrom, isDrastic, isNumbered, listenersOf, placesOf } from "../shared/model/rulebook";
import { postName } from "../shared/names";
import { local } from "../shared/preferences";
import { stored } from "../shared/storage";
import { t as shared } from "../shared/text";
import { Dialog } from "../shared/ui/Dialog";
import { StepForm } from "../shared/ui/StepForm";
import { useHandheld } from "./duty";
import { begunFor } from "./papers";
import { TrainSheetView } from "./TrainSheetView";
import { t } from "./text";
import { ownForms } from "./trade";

/** The sheets that only a handheld has. */
export type OwnSheet = "duties" | "train-sheet" | { duty: Form };
type Opener = { onOpen(sheet: OwnSheet | undefined): void };

export const isOwnSheet = (sheet: unknown): sheet is OwnSheet =>
  sheet === "duties" || sheet === "train-sheet" || (sheet instanceof Object && "duty" in sheet);

const USUAL = 4;
/** Fields that the gateway fills in if they are left blank. */
const SPARE = ["time", "desk", "length", "last"];

/** Whether a form only follows another: the steps offer it then, or what it needs has not begun. */
const isSequel = ({ closes, needs, act }: Form, begun: string[]) =>
  Boolean(closes || (needs && !begun.includes(needs))) ||
  ["possession-end", "possession-handover", "key-restore", "post-closed", "post-opened"].includes(act);

const lately = (post: string) => stored<string[]>("localStorage", `handheld.lately.${postKind(post)}`);

export function OwnSheets({ sheet, onOpen }: Opener & { sheet: OwnSheet }) {
  const close = () => onOpen(undefined);
  const title = typeof sheet === "string" ? t(sheet === "duties" ? "duties" : "trainSheet") : local(sheet.duty.title);
  return (
    <Dialog key={title} title={title} onClose={close}>
      {sheet === "duties" && <AllDuties onOpen={onOpen} />}
      {sheet === "train-sheet" && <TrainSheetView />}
      {typeof sheet === "object" && <DutyForm form={sheet.duty} onSent={close} />}
    </Dialog>
  );
}

/** The forms of this post that can be made now, its own first. */
function useForms(): Form[] {
  const { duty, book } = useHandheld();
  const forms = formsFrom(book, duty.post).filter(({ id }) => duty.live.value || duty.mayWait(id));
  return [...new Set([...ownForms(forms, duty.post), ...forms])];
}

function DutyButton({ form, onOpen }: Opener & { form: Form }) {
  const look = isDrastic(form) ? "step drastic" : "step";
  return (
    <button type="button" class={look} data-testid="duty" data-form={form.id} onClick={() => onOpen({ duty: form })}>
      {local(form.title)}
    </button>
  );
}

/** What this role used last on this device, and then its own forms. */
export function UsualDuties({ onOpen }: Opener) {
  const { duty } = useHandheld();
  const begun = begunFor(duty.feed.state.value, duty.post);
  const forms = useForms().filter((one) => !isSequel(one, begun) && !duty.offered.some(({ form }) => form === one.id));
  const used = (lately(duty.post).get() ?? []).flatMap((id) => forms.filter((form) => form.id === id));
  const usual = [...new Set([...used, ...ownForms(forms, duty.post)])].slice(0, USUAL);
  return <>{forms.map((form) => usual.includes(form) && <DutyButton key={form.id} form={form} onOpen={onOpen} />)}</>;
}

function AllDuties({ onOpen }: Opener) {
  const { duty } = useHandheld();
  const forms = useForms().sort((a, b) => Number(Boolean(b.urgent)) - Number(Boolean(a.urgent)));
  return (
    <div class="stack">
      {!duty.live.value && <p class="muted">{t("onlyReports")}</p>}
      <div class="alternatives">
        {forms.map((form) => (
          <DutyButton key={form.id} form={form} onOpen={onOpen} />
        ))}
      </div>
    </div>
  );
}

/** A form that no step offers, made into one. */
function DutyForm({ form, onSent }: { form: Form; onSent(): void }) {
  const { duty, book } = useHandheld();
  const [chosen, choose] = useState<string>();
  const { trains } = duty.feed.state.value;
  const others = [
    ...Object.values(trains).flatMap(({ crew }) => crew ?? []),
    ...duty.feed.holders.value.map(({ post }) => post),
  ];
  const listeners = listenersOf(book, duty.post, others, form);
  const listener =
    [chosen, duty.outlook.value?.dispatcher].find((post) => post && listeners.includes(post)) ?? listeners[0];
  if (!listener) return <p class="empty">{shared("error.nobody-there")}</p>;

  const train = postTrain(duty.post) || postTrain(listener);
  const filled = ["name", train && "train", isNumbered(form) && "order", ...Object.keys(form.fixed ?? {})];
  const ask = [...form.fields, ...(form.optional ?? [])].filter((field) => !filled.includes(field));
  const step: Step = { form: form.id, listener, ask };
  // Where a train has got to is what it reports, and is never suggested.
  const here = placesOf(book).find(({ name }) => name === postId(duty.post))?.name;
  const suggested = form.fields.flatMap((field) => {
    const value = field === "place" ? here : book.fields[field]?.default;
    return value ? [[field, value]] : [];
  });
  const sent = () => {
    lately(duty.post).set([...new Set([form.id, ...(lately(duty.post).get() ?? [])])].slice(0, USUAL));
    onSent();
  };
  return (
    <>
      <label class="field">
        <span>{shared("listener")}</span>
        <select name="listener" value={listener} onChange={(event) => choose(event.currentTarget.value)}>
          {listeners.map((post) => (
            <option key={post} value={post}>
              {postName(post)}
            </option>
          ))}
        </select>
      </label>
      <StepForm key={ask.join()} step={step} spare={SPARE} suggested={Object.fromEntries(suggested)} onSent={sent} />
    </>
  );
}
