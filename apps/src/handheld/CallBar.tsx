import { CallRow } from "../shared/calls/CallRow";
import { EmergencyButton } from "../shared/calls/Emergency";
import { t } from "../shared/calls/text";
import { TalkBar } from "../shared/radio/TalkBar";
import { useDuty } from "../shared/ui/context";
import { Icon } from "../shared/ui/Icon";

/** The foot of the handheld, under the thumb: its calls, the talk button and the emergency button. An emergency hides the calls. */
export function CallBar() {
  const { duty, book } = useDuty();
  const { calls, emergencies } = duty;
  return (
    <footer class="foot">
      <div class="own-calls" data-testid="calls">
        {!emergencies.standing.value && calls.all.value.map((call) => <CallRow key={call.id} call={call} />)}
      </div>
      <TalkBar>
        <EmergencyButton book={book} />
      </TalkBar>
    </footer>
  );
}

/** The way to a new call, and to those that were missed. */
export function DialButton({ onDial }: { onDial(): void }) {
  const { calls, emergencies } = useDuty().duty;
  const missed = calls.missed.value.length;
  if (emergencies.standing.value) return null;
  return (
    <button type="button" class="quiet two-lines dial-button" data-testid="dial" data-missed={missed} onClick={onDial}>
      <Icon name="phone" /> {t("call")}
      {missed > 0 && (
        <span class="badge" role="img" aria-label={`${t("missedCall")}: ${missed}`}>
          {missed}
        </span>
      )}
    </button>
  );
}
