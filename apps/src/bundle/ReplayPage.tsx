import { useState } from "preact/hooks";
import { Timeline } from "../investigator/timeline/Timeline";
import { GraphView } from "../shared/graph/GraphView";
import { isTransmission } from "../shared/model/api";
import type { Rulebook } from "../shared/model/rulebook";
import type { Bundle } from "./data";
import { Header, Limits, Transcripts } from "./parts";
import { sourceOf } from "./source";
import { t } from "./text";

/** The investigator's timeline, on the bundle's files. "#entry=12" opens it at that entry. */
export function ReplayPage({ bundle }: { bundle: Bundle }) {
  const [source] = useState(() => sourceOf(bundle));
  const entry = Number(new URLSearchParams(location.hash.slice(1)).get("entry")) || undefined;
  const graphAt = (book: Rulebook, playhead: number, goTo: (entry: number) => void) => {
    const graph = bundle.graphs.find(({ from, to }) => playhead >= Date.parse(from) && playhead <= Date.parse(to));
    if (!graph) return <p class="empty">{t("noGraph")}</p>;
    return <GraphView key={graph.date} graph={graph} book={book} playhead={playhead} onPick={goTo} />;
  };
  return (
    <div class="replay-page">
      <Header bundle={bundle} page="replay">
        <p class="muted">{t("unchecked")}</p>
      </Header>
      <main>
        <Limits bundle={bundle} />
        <Timeline
          source={source}
          book={bundle.book}
          range={bundle.range}
          start={{ entry }}
          graph={graphAt}
          addTo={(one) => isTransmission(one) && <Transcripts bundle={bundle} transmission={one.number} />}
        />
      </main>
    </div>
  );
}
