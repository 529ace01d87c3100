/** Where the leaning names of places stand, so that none is written over another. */

import type { Station } from "./across";

/** How far apart two leaning names must begin: those of stations, and a halt's smaller one from any other. */
const [PITCH, HALT_PITCH] = [24, 20];

/** Rising positions, moved as little as possible to be a pitch apart. */
function spread(xs: number[], pitch: number): number[] {
  const runs: { start: number; count: number }[] = [];
  for (const x of xs) {
    let run = { start: x, count: 1 };
    for (let last = runs.at(-1); last && last.start + last.count * pitch > run.start; last = runs.at(-1)) {
      const count = last.count + run.count;
      run = { start: (last.start * last.count + (run.start - last.count * pitch) * run.count) / count, count };
      runs.pop();
    }
    runs.push(run);
  }
  return runs.flatMap(({ start, count }) => Array.from({ length: count }, (_, order) => start + order * pitch));
}

/** The x of each name. Every station has one; a halt has it only where there is room, also above. */
export function leaningNames(stations: Pick<Station, "name" | "x" | "halt">[], height: number): Map<string, number> {
  const stops = stations.filter(({ halt }) => !halt);
  const width = (stops.at(-1)?.x ?? 0) - (stops[0]?.x ?? 0);
  const xs = spread(
    stops.map(({ x }) => x),
    Math.min(PITCH, width / (stops.length - 1)),
  );
  const names = new Map(stops.map(({ name, x }, index) => [name, xs[index] ?? x]));
  for (const { name, x, halt } of stations) {
    const clear = [...names.values()].every((other) => Math.abs(other - x) >= HALT_PITCH);
    if (halt && clear && name.length * 3 + 20 <= height) names.set(name, x);
  }
  return names;
}
