import { useId, useState } from "preact/hooks";
import { nearby } from "../model/nearby";
import { placesOf, type Rulebook } from "../model/rulebook";
import { fieldName, valueName } from "../names";
import { t } from "../text";
import { Icon } from "./Icon";

interface Props {
  book: Rulebook;
  name: string;
  value: string;
  onChange(value: string): void;
  required: boolean;
  /** Lays places out as buttons: the stations alone, or the halts too. Otherwise they are a list. */
  placeButtons?: "stations" | "all";
  /** Of a long line's places, those around this one come first. The seed moves it about among them. */
  around?: { place: string | undefined; seed: number };
  /** The value that the gateway found wrong. */
  wrong?: string;
}

const MOST_BUTTONS = 3;
/** A name that is broken in the middle of a word is easily misread, so one like this is set smaller. */
const LONG_WORD = /\p{L}{13}/u;
const keypads: Record<string, "numeric" | "tel"> = { train: "numeric", number: "numeric", phone: "tel" };
const examples: Record<string, string> = { chainage: "000+00" };

function choicesOf({ book, name, placeButtons }: Props): string[] | undefined {
  const field = book.fields[name];
  if (field?.kind !== "place") return field?.options?.map(({ value }) => value);
  return placesOf(book)
    .filter(({ halt }) => !halt || placeButtons !== "stations")
    .map((place) => place.name);
}

/** One blank of a form, by its kind in the rulebook. A kind that is not known is typed as text. */
export function FieldInput(props: Props) {
  const { book, name, value, onChange, required, wrong, around } = props;
  const [whole, setWhole] = useState(false);
  const id = useId();
  const kind = book.fields[name]?.kind ?? "text";
  const choices = choicesOf(props);
  const marks = { "data-testid": "field", "data-field": name, "data-state": wrong ? "wrong" : undefined };
  const label = (
    <>
      {fieldName(book, name)} {!required && <small>({t("optional")})</small>}
      {wrong && (
        <span class="tag bad">
          <Icon name="cross" />
          {t("wrongValue", { value: valueName(book, name, wrong) })}
        </span>
      )}
    </>
  );

  if (choices && required && (props.placeButtons || choices.length <= MOST_BUTTONS)) {
    const shown = kind === "place" && around && !whole ? nearby(choices, around.place, around.seed) : choices;
    return (
      <fieldset class="field" {...marks}>
        <legend>{label}</legend>
        <div class="choices" data-kind={kind}>
          {shown.map((choice) => (
            <label
              key={choice}
              data-value={choice}
              class={LONG_WORD.test(valueName(book, name, choice)) ? "long" : undefined}
            >
              <input type="radio" name={id} required checked={value === choice} onChange={() => onChange(choice)} />
              {valueName(book, name, choice)}
            </label>
          ))}
          {shown !== choices && (
            <button type="button" class="quiet" data-testid="other-place" onClick={() => setWhole(true)}>
              {t("otherPlace")}
            </button>
          )}
        </div>
      </fieldset>
    );
  }
  return (
    <div class="field" {...marks}>
      <label for={id}>{label}</label>
      {choices ? (
        <select id={id} required={required} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
          <option value="">{t("choose")}</option>
          {choices.map((choice) => (
            <option key={choice} value={choice}>
              {valueName(book, name, choice)}
            </option>
          ))}
        </select>
      ) : (
        <input
          id={id}
          {...(kind === "time" ? { type: "time" } : { type: "text" })}
          inputMode={keypads[kind]}
          placeholder={examples[kind]}
          autocomplete="off"
          required={required}
          aria-invalid={!!wrong}
          value={value}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
    </div>
  );
}
