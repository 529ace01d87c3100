import { computed, signal } from "@preact/signals";
import type { Entry, Message } from "../model/api";
import type { PhoneCode, PhoneState } from "../model/phone";
import type { Socket } from "./socket";

interface SignOn {
  number?: string;
  post?: string;
  person?: string;
  name?: string;
  takeOver?: boolean;
}

/** Phone fallback as one post sees it. The last state outlasts the link: that is when the code is needed. */
export class Phones {
  readonly state = signal<PhoneState>();
  readonly on = computed(() => Boolean(this.state.value?.on));

  constructor(private readonly socket: Socket) {
    socket.on("phone", (state) => {
      this.state.value = state;
    });
  }

  /** Asks for the state and its changes, which each new connection must do. */
  async follow() {
    this.state.value = await this.socket.ask<PhoneState>("phone").catch(() => this.state.peek());
  }

  /** A post's number, which is the roster's while fallback is off. */
  listed(post: string) {
    return this.state.value?.posts.find((reach) => reach.post === post);
  }

  reach(post: string) {
    return this.on.value ? this.listed(post) : undefined;
  }

  /** Whether a post has a number that may be texted and rung. */
  usable(post: string): boolean {
    const reach = this.reach(post);
    return Boolean(reach?.number && !reach.barred);
  }

  signOn(asked: SignOn) {
    return this.socket.ask<PhoneCode>("phone-sign-on", asked);
  }

  signOff(post: string) {
    return this.socket.ask("phone-sign-off", { post });
  }

  send(delivery: string, channel: "sms" | "call") {
    return this.socket.ask("phone-send", { delivery, channel });
  }

  confirm(id: string, accept: boolean, exchange?: number) {
    return this.socket.ask<Entry<Message> | undefined>("phone-confirm", { id, accept, exchange });
  }
}
