/** At most so many of a list, in its own order. Those that matter are the last to be left out. */
export function pressing<Value>(all: Value[], most: number, matters: (value: Value) => unknown): Value[] {
  if (all.length <= most) return all;
  const kept = new Set([...new Set([...all.filter(matters), ...all])].slice(0, most));
  return all.filter((value) => kept.has(value));
}
