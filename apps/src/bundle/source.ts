import type { Source } from "../investigator/timeline/source";
import { ApiError } from "../shared/link/http";
import type { Bundle } from "./data";
import { t } from "./text";

/** How far the system clock may be behind the journal without remark. */
const CLOCK_SLACK_MS = 1000;

/** A page from a folder cannot fetch, so each recording is a script that hands itself over. */
function loadAudio(transmission: number): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), {
      src: `pages/audio/${transmission}.js`,
      take: (base64: string) => resolve(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)).buffer),
    });
    const end = () => {
      script.remove();
      reject(new ApiError("not-found", t("missingFile", { name: `pages/audio/${transmission}.js` })));
    };
    script.addEventListener("load", end);
    script.addEventListener("error", end);
    document.head.append(script);
  });
}

Object.assign(self, {
  vetelAudio: (_transmission: number, base64: string) =>
    (document.currentScript as unknown as { take(base64: string): void }).take(base64),
});

/** The bundle as the timeline reads it. */
export function sourceOf({ summary, entries, versions, start }: Bundle): Source {
  const last = summary.pagesEndAt ?? summary.last;
  const inRange = (number: number) => number >= summary.first && number <= last;
  return {
    stretch: async () => ({
      start,
      entries: entries.filter(({ number }) => inRange(number)),
      related: entries.filter(({ number }) => !inRange(number)),
      clock: entries.filter(({ time, wall }) => Date.parse(time) - Date.parse(wall) > CLOCK_SLACK_MS),
    }),
    async rulebook(hash) {
      const version = versions.find((one) => one.hash === hash);
      if (!version) throw new ApiError("not-found");
      return version.rulebook;
    },
    async audio(transmission) {
      if (!entries.find(({ number }) => number === transmission)?.audio) throw new ApiError("expired");
      return loadAudio(transmission);
    },
  };
}
