import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { kindOf } from "../model/calls";
import { callName, holderName, postName } from "../names";
import { Icon, type IconName } from "../ui/Icon";
import { PersonName } from "../ui/Words";
import { useRadio } from "./context";
import { bindTalkKey } from "./keys";
import { Loudspeaker } from "./Loudspeaker";
import type { Radio } from "./radio";
import { t } from "./text";

const SETBACK_MS = 6_000;
const BARS = [0.02, 0.05, 0.1, 0.2, 0.4];

function stateOf({ link, connection, talk, speakers, microphone, kind, handsFree }: Radio) {
  if (connection.state.value !== "up") return connection.state.value;
  if (talk.state.value === "talking" && handsFree.value) return "open";
  if (talk.state.value !== "idle") return talk.state.value;
  if (!link.seated.value) return "connecting";
  if (speakers.value.length > 0 && kind.value !== "conference") return "receiving";
  if (microphone.state.value !== "ready") return `mic-${microphone.state.value}` as const;
  return kind.value === "conference" ? "muted" : "idle";
}

type State = ReturnType<typeof stateOf>;

const icons: { [state in State]?: IconName } = {
  idle: "mic",
  asking: "mic",
  talking: "mic",
  open: "mic",
  queued: "clock",
  receiving: "speaker",
};

/** The talk button, who is speaking on which call, and the sound. In a conference the button is the mute switch. */
export function TalkBar({ children }: { children?: ComponentChildren }) {
  const radio = useRadio();
  useEffect(() => bindTalkKey(radio), [radio]);
  const state = stateOf(radio);
  const conference = radio.kind.value === "conference";
  return (
    <section class="talk-bar" aria-label={t("radio")}>
      <div class="talk-notes">
        <Loudspeaker />
        <Setback />
      </div>
      <button
        // A finger that was down for talking must not come up on the mute switch.
        key={conference ? "mute" : "talk"}
        type="button"
        class="talk"
        data-testid="talk"
        data-state={state}
        data-call={radio.kind.value}
        data-speaker={radio.speakers.value[0]?.post}
        data-place={state === "queued" ? radio.talk.place.value : undefined}
        onPointerDown={(event) => {
          if (event.button !== 0 || conference) return;
          radio.press();
          event.currentTarget.setPointerCapture(event.pointerId);
        }}
        onPointerUp={() => radio.release()}
        onPointerCancel={() => radio.release()}
        onClick={() =>
          conference && radio.microphone.state.value === "ready" ? radio.toggleMute() : radio.microphone.open()
        }
        onContextMenu={(event) => event.preventDefault()}
      >
        <Icon name={icons[state] ?? "micOff"} />
        <span class="talk-label" aria-live="polite">
          <Label state={state} />
        </span>
        {["receiving", "talking", "open"].includes(state) && <Meter />}
      </button>
      {children}
    </section>
  );
}

function Label({ state }: { state: State }) {
  const { speakers, kind, talk, call: tuned } = useRadio();
  const [speaker] = speakers.value;
  const call = callName(kind.value === "conference" && tuned.value ? kindOf(tuned.value) : kind.value);
  if (state === "receiving") {
    return (
      <>
        <strong>{postName(speaker?.post ?? "")}</strong>
        <small>
          <PersonName person={speaker?.person} /> · {call}
        </small>
      </>
    );
  }
  const blanks = { call, place: talk.place.value, speaker: speaker ? holderName(speaker) : call };
  const noSpaceBar = state === "idle" && matchMedia("(pointer: coarse)").matches;
  return (
    <>
      <strong>{t(state, blanks)}</strong>
      <small>{noSpaceBar ? call : t(`${state}.hint`, blanks)}</small>
    </>
  );
}

function Setback() {
  const { talk } = useRadio();
  const setback = talk.setback.value;
  useEffect(() => {
    const clear = () => {
      talk.setback.value = "";
    };
    const timer = setback ? setTimeout(clear, SETBACK_MS) : undefined;
    return () => clearTimeout(timer);
  }, [talk, setback]);
  if (!setback) return null;
  const by = setback === "pre-empted" ? talk.cutOffBy : undefined;
  return (
    <p class="talk-setback" role="alert" data-testid="talk-setback" data-state={setback} data-by={by?.post}>
      {by ? t("cutOffBy", { speaker: holderName(by) }) : (t.maybe(`setback.${setback}`) ?? t("lost"))}
    </p>
  );
}

function Meter() {
  const radio = useRadio();
  const level = useSignal(0);
  useEffect(() => {
    const timer = setInterval(async () => {
      level.value = await radio.level();
    }, 100);
    return () => clearInterval(timer);
  }, [radio, level]);
  return (
    <span class="meter" aria-hidden="true" data-testid="radio-level" data-level={level.value.toFixed(2)}>
      {BARS.map((threshold) => (
        <i key={threshold} class={level.value >= threshold ? "lit" : ""} />
      ))}
    </span>
  );
}
