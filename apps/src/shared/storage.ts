/** A JSON value in browser storage. Where storage is forbidden or full, the page works on without it. */
export function stored<Value>(area: "sessionStorage" | "localStorage", name: string) {
  const key = `vetel.${name}`;
  return {
    get(): Value | undefined {
      try {
        return JSON.parse(window[area].getItem(key) ?? "null") ?? undefined;
      } catch {
        return undefined;
      }
    },
    /** Reports whether the value will outlast the page. */
    set(value: Value | undefined): boolean {
      try {
        window[area].setItem(key, JSON.stringify(value ?? null));
        return true;
      } catch {
        return false;
      }
    },
  };
}

/** A random id. crypto.randomUUID is missing outside a secure context, where messages must still work. */
export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(10)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Reads a parameter of the address once, and removes it so that a reload does not repeat what it asked for. */
export function takeParameter(name: string): string | undefined {
  const url = new URL(location.href);
  const value = url.searchParams.get(name);
  url.searchParams.delete(name);
  history.replaceState(null, "", url);
  return value ?? undefined;
}
