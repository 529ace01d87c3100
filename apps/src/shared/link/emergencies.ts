import { type ReadonlySignal, signal } from "@preact/signals";
import type { Holder } from "../model/api";
import type { Emergency } from "../model/calls";
import { hasCode, NO_LINK } from "./http";
import type { Socket } from "./socket";

const RESEND_MS = 300;
/** How long after following a line again the gateway's silence means that the emergency is over. */
const GRACE_MS = 1_000;

/** A line's emergency. It stays on screen without a link, until the gateway says that it is over. */
export class Emergencies {
  readonly standing = signal<Emergency | undefined>(undefined);
  /** Who ended the last one, until that is dismissed. */
  readonly endedBy = signal<Holder | undefined>(undefined);
  private vouched = false;
  private over = "";

  constructor(
    private readonly socket: Socket,
    private readonly line: string,
    following: ReadonlySignal<boolean>,
  ) {
    socket.on("emergency", (emergency) => this.receive(emergency));
    socket.on("close", () => {
      this.vouched = false;
    });
    following.subscribe((follows) => {
      if (!follows) return;
      setTimeout(() => {
        if (following.peek() && !this.vouched) this.standing.value = undefined;
      }, GRACE_MS);
    });
  }

  /** Alerts the line. Without a link it keeps trying until the person gives up. */
  async raise(stop: boolean, givenUp: AbortSignal) {
    while (!givenUp.aborted) {
      try {
        const raised = await this.socket.ask<Emergency>("emergency", { stop, line: this.line });
        // A frame that overtook the reply is newer than it.
        if (raised.id !== this.standing.value?.id || raised.alert > this.standing.value.alert) this.receive(raised);
        return;
      } catch (failure) {
        if (!hasCode(failure, NO_LINK, "unavailable")) throw failure;
        await new Promise((resolve) => setTimeout(resolve, RESEND_MS));
      }
    }
  }

  /** Answers the very alert that the person saw, never a later one. */
  async answer(answer: "got" | "confirm" | "end", { id, alert }: Emergency) {
    await this.socket.ask(`emergency-${answer}`, { id, alert });
    const now = this.standing.value;
    if (now?.id !== id || now.alert !== alert || answer === "end") return;
    this.standing.value = { ...now, got: true, confirmed: now.confirmed || answer === "confirm" };
  }

  private receive(emergency: Emergency) {
    if (!emergency.id || emergency.id === this.over) return;
    if (emergency.endedBy) this.over = emergency.id;
    this.vouched = true;
    this.endedBy.value = emergency.endedBy;
    this.standing.value = emergency.endedBy ? undefined : emergency;
  }
}
