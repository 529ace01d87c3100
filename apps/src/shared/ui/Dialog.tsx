import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../text";
import { Icon } from "./Icon";

interface Props {
  title: string;
  /** It opens at its top, and not at its first field, since it must be read before it is filled in. */
  toRead?: boolean;
  onClose(): void;
  children: ComponentChildren;
}

/**
 * A sheet over the working area. It is not modal: the banner, the alarms and the talk button must stay in sight and
 * in reach while somebody fills in a form.
 */
export function Dialog({ title, toRead, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the focus moves only as it opens
  useLayoutEffect(() => {
    const opener = document.activeElement;
    dialog.current?.show();
    const field = !toRead && dialog.current?.querySelector<HTMLElement>("input:not([type=checkbox]), select, textarea");
    if (field) field.focus();
    // On the close button, Enter would drop a form, and that looks just like sending it.
    else if (dialog.current?.querySelector("form")) dialog.current.focus();
    return () => {
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, []);
  return (
    <dialog
      ref={dialog}
      class="sheet"
      tabIndex={-1}
      aria-labelledby={heading}
      data-testid="dialog"
      onKeyDown={(event) => event.key === "Escape" && onClose()}
    >
      <header>
        <h2 id={heading}>{title}</h2>
        <button type="button" class="quiet" aria-label={t("close")} data-testid="dialog-close" onClick={onClose}>
          <Icon name="cross" />
        </button>
      </header>
      {children}
    </dialog>
  );
}
