import { signal } from "@preact/signals";
import type { Frames } from "../model/api";
import { API_ROOT, ApiError, NO_LINK } from "./http";
import type { Session } from "./session";

/** Two heartbeats missed, and still within the 5 s in which a stale screen must say so. */
const STALE_MS = 4_500;
const DEAD_MS = 9_000;
const RETRY_MS = { first: 300, longest: 3_000 };

/** "moving" comes before a "close" that the gateway has announced, with the ms until what it last said is stale. */
type Events = Frames & { open: undefined; close: undefined; moving: number };

/** The one WebSocket of a page. It reconnects by itself until it is closed. */
export class Socket {
  /** Whether the gateway has been heard from lately. */
  readonly fresh = signal(false);
  private readonly events = new EventTarget();
  private readonly waiting = new Map<string, { resolve(data: unknown): void; reject(failure: ApiError): void }>();
  private wire?: WebSocket;
  private timers: number[] = [];
  private lastRef = 0;
  private pause = RETRY_MS.first;
  private closed = false;
  private lastHeard = 0;
  private readonly listening = new AbortController();
  /** A socket from before a change of network is dead, and would take many seconds to say so. */
  private readonly moved = () => {
    this.pause = RETRY_MS.first;
    this.restart();
  };

  constructor(private readonly session: Session) {
    const { signal } = this.listening;
    addEventListener("online", this.moved, { signal });
    addEventListener("offline", this.moved, { signal });
    document.addEventListener("visibilitychange", () => this.checkAfterSleep(), { signal });
    this.connect();
  }

  /** Listens until the function that it returns is called. */
  on<Type extends keyof Events>(type: Type, handle: (data: Events[Type]) => void) {
    const listener = (event: Event) => handle((event as CustomEvent).detail);
    this.events.addEventListener(type, listener);
    return () => this.events.removeEventListener(type, listener);
  }

  /** Sends a frame and returns its reply. It fails with NO_LINK if the connection goes first. */
  ask<Reply = void>(type: string, data?: unknown): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.wire?.readyState !== WebSocket.OPEN) throw new ApiError(NO_LINK);
      const ref = String(++this.lastRef);
      this.waiting.set(ref, { resolve, reject });
      this.wire.send(JSON.stringify({ type, ref, data }));
    });
  }

  /** Gives the connection up, and makes a new one after a pause. */
  restart() {
    this.hangUp();
    if (this.closed) return;
    this.timers = [setTimeout(() => this.reconnect(), this.pause * (0.75 + Math.random() / 2))];
    this.pause = Math.min(this.pause * 2, RETRY_MS.longest);
  }

  close() {
    this.closed = true;
    this.listening.abort();
    this.hangUp();
  }

  /** A browser does not say why a socket was refused, so the session is checked, and renewed, over HTTP first. */
  private async reconnect() {
    if (!this.session.lost.value) await this.session.fetch("/session").catch(() => undefined);
    if (this.session.lost.value) this.restart();
    else if (!this.closed && !this.wire) this.connect();
  }

  private connect() {
    const address = `${location.origin.replace(/^http/, "ws")}${API_ROOT}/socket`;
    this.wire = new WebSocket(address, ["vetel.v1", `bearer.${this.session.account.peek()?.token}`]);
    this.wire.onopen = () => this.emit("open");
    this.wire.onclose = () => this.restart();
    this.wire.onmessage = ({ data }) => this.receive(JSON.parse(data));
    this.watchSilence();
  }

  private receive({ type, ref = "", data }: { type: string; ref?: string; data?: unknown }) {
    if (type === "error" && !ref && (data as ApiError).code === "unavailable") return this.followHost();
    this.watchSilence();
    this.lastHeard = Date.now();
    this.fresh.value = true;
    if (type === "snapshot") this.pause = RETRY_MS.first;
    const asker = this.waiting.get(ref);
    this.waiting.delete(ref);
    if (type === "reply") asker?.resolve(data);
    else if (type === "error") asker?.reject(new ApiError((data as ApiError).code, (data as ApiError).message));
    else this.emit(type, data);
  }

  /** The line has gone to another gateway. Only the first attempt is made at once, since that may have no host yet. */
  private followHost() {
    this.emit("moving", this.lastHeard + STALE_MS - Date.now());
    if (this.pause > RETRY_MS.first) return this.restart();
    this.pause *= 2;
    this.hangUp();
    this.connect();
  }

  /** Timers stand still while a phone sleeps, and its first screen after that must not look live. */
  private checkAfterSleep() {
    if (this.fresh.peek() && Date.now() - this.lastHeard > STALE_MS) this.moved();
  }

  private watchSilence() {
    this.timers.forEach(clearTimeout);
    const goStale = () => {
      this.fresh.value = false;
    };
    this.timers = [setTimeout(goStale, STALE_MS), setTimeout(() => this.restart(), DEAD_MS)];
  }

  private hangUp() {
    this.timers.forEach(clearTimeout);
    this.fresh.value = false;
    if (!this.wire) return;
    Object.assign(this.wire, { onopen: null, onclose: null, onmessage: null }).close();
    this.wire = undefined;
    for (const asker of this.waiting.values()) asker.reject(new ApiError(NO_LINK));
    this.waiting.clear();
    this.emit("close");
  }

  private emit(type: string, detail?: unknown) {
    this.events.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
