import type { Message } from "../model/api";
import type { Rulebook } from "../model/rulebook";
import { clockOf } from "../model/time";
import { t } from "../text";
import { Icon } from "./Icon";

/** When a report that had to wait was made, as its sender tells it. */
export function Made({ book, message }: { book: Rulebook; message: Message }) {
  const made = message.command?.made;
  if (!made) return null;
  return (
    <span class="tag wary" data-testid="made">
      <Icon name="clock" />
      {t("madeAt", { time: clockOf(made, book.timezone) })}
    </span>
  );
}
