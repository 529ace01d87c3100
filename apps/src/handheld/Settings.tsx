import { useLayoutEffect, useState } from "preact/hooks";
import { chooseTalkKey, learnTalkKey, talkKey } from "../shared/radio/keys";
import { Check } from "../shared/ui/Check";
import { useAction } from "../shared/ui/hooks";
import { Failure } from "../shared/ui/Words";
import { useHandheld } from "./duty";
import { installOffer } from "./install";
import { canNudge, chooseNudges, nudgesWanted } from "./push";
import { t } from "./text";

/** What the menu has for this device. */
export function Settings() {
  const offer = installOffer.value;
  const accept = () => {
    offer?.prompt();
    installOffer.value = undefined;
  };
  return (
    <>
      <TalkKey />
      <Nudges />
      {offer && (
        <button type="button" data-testid="install" onClick={accept}>
          {t("install")}
        </button>
      )}
    </>
  );
}

function TalkKey() {
  const [learning, setLearning] = useState(false);
  useLayoutEffect(() => (learning ? learnTalkKey(() => setLearning(false)) : undefined), [learning]);
  const key = talkKey.value;
  return (
    <div class="setting">
      <button
        type="button"
        class="two-lines"
        data-testid="learn-key"
        data-key={key}
        data-state={learning ? "learning" : "idle"}
        onClick={() => setLearning(!learning)}
      >
        {t("talkKey")} <small aria-live="polite">{learning ? t("pressKey") : (key ?? t("learnKey"))}</small>
      </button>
      {key && !learning && (
        <button type="button" onClick={() => chooseTalkKey(undefined)}>
          {t("forgetKey")}
        </button>
      )}
      {learning && <p class="muted">{t("keyHint")}</p>}
    </div>
  );
}

function Nudges() {
  const { duty } = useHandheld();
  const { failure, run } = useAction();
  const [refused, setRefused] = useState(false);
  const key = duty.outlook.value?.pushKey;
  if (!key || !canNudge()) return null;
  const choose = (wanted: boolean) => run(async () => setRefused(!(await chooseNudges(duty.socket, key, wanted))));
  return (
    <div>
      <Check name="nudges" checked={nudgesWanted.value} onChange={choose}>
        {t("nudges")}
      </Check>
      <p class={refused ? "failure" : "muted"}>{t(refused ? "nudgesRefused" : "nudgesWhy")}</p>
      <Failure failure={failure} />
    </div>
  );
}
