import { useState } from "preact/hooks";
import { t } from "../text";
import { accountText } from "./accountText";
import { Check } from "./Check";

/** A form's field "password", for a new one. It is typed once, and can be shown to check it. */
export function NewPassword({ label, required }: { label: string; required?: boolean }) {
  const [shown, setShown] = useState(false);
  return (
    <div class="stack">
      <label class="field">
        <span>{label}</span>
        <input
          name="password"
          {...(shown ? { type: "text" } : { type: "password" })}
          minLength={10}
          maxLength={200}
          required={required}
          autocomplete="new-password"
          autocapitalize="none"
          spellcheck={false}
        />
        <small class="muted">{accountText("passwordRule")}</small>
      </label>
      <Check name="shown" checked={shown} onChange={setShown}>
        {accountText("showPassword")}
      </Check>
    </div>
  );
}

/** Makes a form's submit handler from what is to be done with the text of its fields. */
export function submitted(handle: (typed: (name: string) => string, form: HTMLFormElement) => void) {
  return (event: SubmitEvent & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const data = new FormData(event.currentTarget);
    handle((name) => String(data.get(name) ?? ""), event.currentTarget);
  };
}

/** The field "id" of a person who is being added. */
export function NewStaffId() {
  return (
    <label class="field">
      <span>{t("staffId")}</span>
      <input name="id" required pattern="\s*[A-Za-z0-9._\-]{1,32}\s*" autocomplete="off" autocapitalize="none" />
      <small class="muted">{accountText("idRule")}</small>
    </label>
  );
}
