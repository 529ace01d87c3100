import { READ_BACK, WITNESS } from "../shared/model/api";
import { crewKinds } from "../shared/model/posts";
import { placesOf, type Rulebook } from "../shared/model/rulebook";
import { formName, postName } from "../shared/names";
import { USUAL_MINUTES } from "./query";
import { t } from "./text";
import { linkTo, type View } from "./view";

const MARKS = ["refused", "mismatch", "alarm", "correction", "gap", "emergency"] as const;
const CHANNELS = ["app", "voice", "phone", "sms", "keypad"] as const;
const MINUTES = [5, 15, USUAL_MINUTES, 60, 180];
const FURTHER = ["person", "post", "place", "form", "channel", "since", "until"] as const;

type Option = [value: string, name: string];

interface FilterProps {
  view: View;
  name: keyof View;
  label: string;
}

export function Filter({ view, name, label, type = "text", list }: FilterProps & { type?: string; list?: string }) {
  return (
    <label class="field">
      <span>{label}</span>
      <input name={name} type={type as "text"} list={list} autocomplete="off" defaultValue={view[name]} />
    </label>
  );
}

/** A value that a link has and the options lack is offered too, so that the form shows what was searched for. */
export function Choice({ view, name, label, options }: FilterProps & { options: Option[] }) {
  const chosen = view[name] ?? "";
  const all: Option[] = options.some(([value]) => value === chosen) ? options : [...options, [chosen, chosen]];
  return (
    <label class="field">
      <span>{label}</span>
      <select name={name}>
        {all.map(([value, text]) => (
          <option key={value} value={value} selected={value === chosen}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** What a form holds, as part of a view. The boxes that share a name become a list. */
export function typedIn(form: HTMLFormElement): View {
  const data = new FormData(form);
  return Object.fromEntries([...data.keys()].map((name) => [name, data.getAll(name).join().trim()]));
}

export function SearchForm({ book, view, onSearch }: { book: Rulebook; view: View; onSearch(view: View): void }) {
  const any: Option = ["", t("any")];
  const forms = [...book.forms.map(({ id }) => id), READ_BACK, WITNESS].map((id): Option => [id, formName(book, id)]);
  const posts = [...(view.train ? crewKinds.map((kind) => `${kind}:${view.train}`) : []), ...book.posts];
  const minutes = MINUTES.map(
    (count): Option => [count === USUAL_MINUTES ? "" : String(count), t("minutes", { count })],
  );
  return (
    <form
      data-testid="search"
      onSubmit={(event) => {
        event.preventDefault();
        onSearch({ line: view.line, ...typedIn(event.currentTarget) });
      }}
    >
      <div class="filters first">
        <Filter view={view} name="train" label={t("train")} />
        <Filter view={view} name="words" label={t("words")} />
      </div>
      <div class="filters when">
        <Filter view={view} name="day" label={t("day")} type="date" />
        <Filter view={view} name="around" label={t("around")} type="time" />
        <Choice view={view} name="within" label={t("within")} options={minutes} />
      </div>
      <fieldset class="field">
        <legend>{t("unusual")}</legend>
        <div class="choices marks">
          {MARKS.map((mark) => (
            <label key={mark}>
              <input type="checkbox" name="mark" value={mark} defaultChecked={view.mark?.split(",").includes(mark)} />
              {t(`mark.${mark}`)}
            </label>
          ))}
        </div>
      </fieldset>
      <details open={FURTHER.some((name) => view[name])}>
        <summary>{t("moreFilters")}</summary>
        <div class="filters">
          <Filter view={view} name="person" label={t("person")} />
          <Filter view={view} name="post" label={t("post")} list="posts" />
          <Filter view={view} name="place" label={t("place")} list="places" />
          <Choice
            view={view}
            name="form"
            label={t("form")}
            options={[any, ...forms.sort((a, b) => a[1].localeCompare(b[1]))]}
          />
          <Filter view={view} name="since" label={t("from")} type="datetime-local" />
          <Filter view={view} name="until" label={t("to")} type="datetime-local" />
          <Choice
            view={view}
            name="channel"
            label={t("channel")}
            options={[any, ...CHANNELS.map((id): Option => [id, t(`channel.${id}`)])]}
          />
        </div>
        <datalist id="posts">
          {posts.map((post) => (
            <option key={post} value={post} label={postName(post)} />
          ))}
        </datalist>
        <datalist id="places">
          {placesOf(book).map(({ name }) => (
            <option key={name} value={name} />
          ))}
        </datalist>
      </details>
      <div class="asking">
        <label class="check">
          <input type="checkbox" name="lines" value="all" defaultChecked={Boolean(view.lines)} />
          {t("allLines")}
        </label>
        <a href={linkTo({ line: view.line })}>{t("clear")}</a>
        <button type="submit" class="primary">
          {t("search")}
        </button>
      </div>
    </form>
  );
}
