// The tests' eyes and ears. It runs before the page's own script.
globalThis.probe = (() => {
  const RATE = 48_000;
  const LOUD = 0.02;
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const shown = (selector) => [...document.querySelectorAll(selector)].find((element) => element.checkVisibility());
  const now = () => performance.timeOrigin + performance.now();

  async function until(condition) {
    for (;;) {
      const value = await condition();
      if (value) return value;
      await pause(25);
    }
  }

  addEventListener("securitypolicyviolation", ({ violatedDirective, blockedURI }) =>
    reportFault(`content security policy: ${violatedDirective} blocked ${blockedURI}`),
  );

  // The markup that the tests type has this element.
  new MutationObserver((_, observer) => {
    if (!document.getElementById("typed")) return;
    observer.disconnect();
    reportFault(`typed markup became an element in ${document.getElementById("typed").parentElement.outerHTML}`);
  }).observe(document, { subtree: true, childList: true });

  async function steadyCentre(selector) {
    const element = shown(selector);
    if (!element || element.matches(":disabled")) return;
    const centre = () => {
      const box = element.getBoundingClientRect();
      return { X: box.x + box.width / 2, Y: box.y + box.height / 2 };
    };
    const before = centre();
    await pause(30);
    const { X, Y } = centre();
    if (!element.contains(document.elementFromPoint(X, Y))) return element.scrollIntoView({ block: "center" });
    if (X === before.X && Y === before.Y) return { X, Y };
  }

  let expected;
  let landed;
  const noteClick = ({ target }) => {
    landed ||= Boolean(expected && target.closest(expected));
  };
  addEventListener("click", noteClick, true);

  // One tape for each track that a loudspeaker plays. A paused or muted loudspeaker gives silence.
  let tapes = [];
  const loudspeakers = () => [...document.querySelectorAll("audio")].filter((audio) => audio.srcObject);

  async function record(audio, original) {
    const track = original.clone();
    const tape = { track, blocks: [], length: 0, loudAt: [] };
    tapes.push(tape);
    const reader = new MediaStreamTrackProcessor({ track, maxBufferSize: 6000 }).readable.getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      const data = next.value;
      const block = new Float32Array(data.numberOfFrames);
      const audible = !audio.paused && !audio.muted && audio.volume > 0 && original.enabled;
      if (audible) data.copyTo(block, { planeIndex: 0, format: "f32-planar" });
      if (block.some((sample) => Math.abs(sample) > LOUD)) {
        tape.loudAt.push(now());
        tape.start ??= tape.length;
        tape.end = tape.length + block.length;
      }
      if (data.sampleRate === RATE) {
        tape.blocks.push(block);
        tape.length += block.length;
      }
      data.close();
    }
  }

  const loudest = () => tapes.reduce((best, tape) => (tape.loudAt.length > best.loudAt.length ? tape : best));

  return {
    until,
    now,
    see: async (selector) => void (await until(() => shown(selector))),
    has: (selector) => Boolean(shown(selector)),
    text: async (selector) => (await until(() => shown(selector))).textContent,
    aim: (selector) => until(() => steadyCentre(selector)),
    expectClick(selector) {
      [expected, landed] = [selector, false];
    },
    clickLanded: () => landed,

    /** Picks an option of a list, whose pop-up is out of a test's reach. */
    async choose(selector, value) {
      const list = await until(() => [...(shown(selector)?.options ?? [])].find((option) => option.value === value)?.parentElement);
      list.value = value;
      for (const type of ["input", "change"]) list.dispatchEvent(new Event(type, { bubbles: true }));
    },
    /** Hands a file to a file field, as its dialog would. */
    async upload(selector, name, text) {
      const field = await until(() => document.querySelector(`${selector}:enabled`));
      const picked = new DataTransfer();
      picked.items.add(new File([text], name));
      field.files = picked.files;
      field.dispatchEvent(new Event("change", { bubbles: true }));
    },
    /** What axe-core finds serious: by all its rules in the light theme, and by those about colour in the dark one. */
    async audit() {
      const root = document.documentElement.dataset;
      const [before, found] = [root.theme, []];
      for (const [theme, runOnly] of [["light"], ["dark", ["color-contrast", "link-in-text-block"]]]) {
        root.theme = theme;
        const { violations } = await axe.run({ ...(runOnly && { runOnly }), preload: false, resultTypes: ["violations"] });
        for (const { id, nodes } of violations.filter(({ impact }) => ["serious", "critical"].includes(impact))) {
          found.push(...nodes.map(({ html, failureSummary }) => `${theme}: ${id}: ${html}: ${failureSummary}`));
        }
      }
      root.theme = before;
      return found;
    },

    /** Starts new tapes of the loudspeakers. */
    async listen() {
      await until(() => loudspeakers().length);
      for (const { track } of tapes) track.stop();
      tapes = [];
      for (const audio of loudspeakers()) for (const track of audio.srcObject.getAudioTracks()) record(audio, track);
    },
    /** Waits until the first and the last sound on the tape are so many seconds apart. */
    hear: (seconds) => until(() => loudest().end - loudest().start > seconds * RATE),
    /** Waits for a sound and then so many seconds of silence. */
    hearOut: (seconds) => until(() => loudest().length - loudest().end > seconds * RATE),
    /** When the first sound came, in milliseconds of the machine's clock. */
    firstSoundAt: () => until(() => loudest().loudAt[0]),
    /** The tape as 32-bit floats, in Base64. */
    async tape() {
      const reader = new FileReader();
      reader.readAsDataURL(new Blob(loudest().blocks));
      await new Promise((resolve) => reader.addEventListener("load", resolve));
      return reader.result.split(",")[1] ?? "";
    },

    /** Follows the investigator's player from now on: each entry that was current, and the audio played meanwhile. */
    followPlayer() {
      const stops = [];
      const audio = shown("[data-testid=conversation]").querySelector("[data-testid=playback-audio]");
      new MutationObserver(() => {
        const number = Number(shown("[data-testid=moment][aria-current=true]")?.dataset.number);
        if (number && number !== stops.at(-1)?.Number) stops.push({ Number: number, Played: 0 });
      }).observe(document.body, { subtree: true, attributeFilter: ["aria-current"] });
      const noteEnd = () => {
        stops.at(-1).Played = audio.muted || audio.volume === 0 ? 0 : audio.currentTime;
      };
      audio.addEventListener("ended", noteEnd, true);
      probe.playerStops = () => stops;
    },
  };
})();
