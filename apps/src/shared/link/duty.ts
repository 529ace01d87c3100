import { batch, computed, signal } from "@preact/signals";
import {
  type Command,
  type Decision,
  type Draft,
  type Entry,
  type Holder,
  isMessage,
  type Message,
  mayBeFor,
  type Snapshot,
  type Step,
} from "../model/api";
import { Feed } from "../model/feed";
import type { Rulebook } from "../model/rulebook";
import { newId } from "../storage";
import { Calls } from "./calls";
import { Emergencies } from "./emergencies";
import { ApiError, hasCode, linePath, NO_LINK } from "./http";
import { Phones } from "./phones";
import type { Seat, Session } from "./session";
import { Socket } from "./socket";

const RESEND_MS = 1_000;
/** Steps quote the time of day, and some rules run out by themselves. */
const STEPS_EVERY_MS = 10_000;

export type Standing =
  | { is: "held" }
  | { is: "taking"; delayed?: boolean }
  | { is: "refused"; failure: unknown }
  | { is: "displaced"; by: Holder };

/** One person's work at one post: the line as they see it, and all that they send. */
export class Duty {
  readonly socket: Socket;
  readonly calls: Calls;
  readonly emergencies: Emergencies;
  readonly phones: Phones;
  readonly feed = new Feed();
  readonly standing = signal<Standing>({ is: "taking" });
  readonly book = signal<Rulebook>();
  readonly steps = signal<Step[]>([]);
  /** This post's refused messages, until they are dismissed. */
  readonly refusals = signal<Entry<Message>[]>([]);
  /** The latest entry for this post of which all can be shown, its steps too. */
  readonly displayable = signal(0);
  readonly recording = signal(false);
  /** Whether the post is held on the present connection. */
  readonly seated = signal(false);
  readonly linked = computed(() => this.seated.value && this.socket.fresh.value);
  /** Whether the screen is up to date. It stays so through a change of gateway, for as long as through any silence. */
  readonly live = computed(() => this.linked.value || this.moving.value);
  /** Why the line is on hold, if it is. */
  readonly hold = signal<string>();
  /** Whether the hold is one that is not over in seconds, so that a message should not wait it out. */
  readonly stalled = computed(() => Boolean(this.hold.value) && this.hold.value !== "changing");
  /** The gateway's time, second by second, and when it last vouched for this screen. */
  readonly now = signal(Date.now());
  heardAt = Date.now();
  readonly line: string;
  post: string;
  /** Whether the gateway still had the voice connection when the post was last taken. */
  radioKept = false;

  private readonly timers: number[];
  private readonly moving = signal(false);
  private movingTimer = 0;
  /** The ids of drafts that a hold left unanswered. The gateway may have them all the same. */
  private readonly unanswered = new Map<string, string>();
  private fresh: boolean;
  private addressed = 0;
  private bookHash = "";
  private refreshing = false;
  private stepsOutdated = false;
  protected clockSkew = 0;
  protected closed = false;

  constructor(
    readonly session: Session,
    seat: Seat & { fresh: boolean },
  ) {
    ({ line: this.line, post: this.post, fresh: this.fresh } = seat);
    this.socket = new Socket(session);
    this.calls = new Calls(this.socket, () => this.post);
    this.emergencies = new Emergencies(this.socket, this.line, this.seated);
    this.phones = new Phones(this.socket);
    this.listen();
    this.timers = [setInterval(() => this.tick(), 1_000), setInterval(() => this.refreshSteps(), STEPS_EVERY_MS)];
  }

  /** Asks for the post again, by way of whoever holds it now. */
  claim() {
    this.session.chooseSeat({ line: this.line, post: this.post });
  }

  async leave() {
    await this.socket.ask("leave");
    this.session.chooseSeat(undefined);
  }

  /** The steps that the person can take now. */
  get offered(): Step[] {
    return this.steps.value;
  }

  /** Whether a form is kept on the device until there is a link. */
  mayWait(_form: string | undefined): boolean {
    return false;
  }

  /**
   * Sends a message, and repeats it under the same id until the gateway answers. A long hold ends that, since a permit
   * must not go out by itself much later; the same message sent again then still has that id.
   */
  async send(draft: Draft): Promise<Entry<Message>> {
    const said = JSON.stringify(draft);
    const command = { ...draft, id: this.unanswered.get(said) ?? newId(), post: this.post };
    this.unanswered.delete(said);
    while (!this.closed) {
      try {
        return await this.attempt(command);
      } catch (failure) {
        if (!hasCode(failure, NO_LINK, "unavailable", "rate-limited")) throw failure;
        if (hasCode(failure, "unavailable") && this.stalled.value) {
          this.unanswered.set(said, command.id);
          throw new ApiError("on-hold");
        }
        await new Promise((resolve) => setTimeout(resolve, RESEND_MS));
      }
    }
    throw new ApiError("not-your-post");
  }

  /** Sends a command once. The gateway answers a repeat also after the post has gone to someone else. */
  protected async attempt(command: Command): Promise<Entry<Message>> {
    if (!this.seated.value && this.standing.value.is !== "displaced") throw new ApiError(NO_LINK);
    const entry = await this.socket.ask<Entry<Message>>("command", command);
    this.noteRefusal(entry);
    return entry;
  }

  noteRefusal(entry: Entry<Message> | undefined) {
    if (entry?.body?.outcome === "refused") this.refusals.value = [entry, ...this.refusals.value];
  }

  preview(draft: Draft): Promise<Decision> {
    return this.socket.ask("preview", { ...draft, post: this.post });
  }

  close() {
    this.closed = true;
    this.timers.forEach(clearInterval);
    clearTimeout(this.movingTimer);
    this.socket.close();
  }

  private listen() {
    const { socket, feed } = this;
    socket.on("open", () => this.join());
    socket.on("close", () => {
      this.seated.value = false;
    });
    socket.on("moving", (ms) => this.linked.value && this.bridge(ms));
    socket.on("snapshot", (snapshot) => this.restore(snapshot));
    socket.on("entry", (entry) => this.receive(entry));
    socket.on("unrecorded", (entry) => feed.addUnrecorded(entry));
    socket.on("holders", (holders) => {
      feed.holders.value = holders;
    });
    // "All trains stop" changes what would be refused, and is no change of the ledger.
    const allStop = computed(() => Boolean(this.emergencies.standing.value?.stop));
    allStop.subscribe(() => this.refreshSteps());
    socket.on("displaced", (by) => this.lose({ is: "displaced", by }));
    socket.on("heartbeat", ({ time, recording, held }) => {
      this.clockSkew = Date.parse(time) - Date.now();
      this.recording.value = recording;
      if (!this.seated.value) return;
      this.heardAt = Date.parse(time);
      this.hold.value = held;
    });
  }

  private bridge(ms: number) {
    clearTimeout(this.movingTimer);
    this.moving.value = true;
    this.movingTimer = setTimeout(() => {
      this.moving.value = false;
    }, ms);
  }

  private async join(): Promise<void> {
    try {
      if (!this.fresh && !(await this.stillMine())) return;
      const asked = { line: this.line, post: this.post, after: this.feed.last };
      const seat = await this.socket.ask<Holder & { radio?: boolean }>("take", asked);
      this.post = seat.post;
      this.radioKept = Boolean(seat.radio);
      this.fresh = false;
      this.heardAt = Date.now() + this.clockSkew;
      this.session.keptSeat.set({ line: this.line, post: this.post });
      batch(() => {
        this.standing.value = { is: "held" };
        this.seated.value = true;
        this.moving.value = false;
      });
      await Promise.all([this.refreshSteps(), this.phones.follow()]);
    } catch (failure) {
      if (hasCode(failure, "ahead-of-journal")) this.feed.forget();
      if (hasCode(failure, "unavailable") && this.standing.value.is === "taking") {
        this.standing.value = { is: "taking", delayed: true };
      }
      if (hasCode(failure, "ahead-of-journal", "unavailable")) this.socket.restart();
      else if (!hasCode(failure, NO_LINK)) this.lose({ is: "refused", failure });
    }
  }

  /** Looks before taking the post again: a "displaced" frame is lost on a device that was out of reach. */
  private async stillMine(): Promise<boolean> {
    await this.socket.ask("watch", { line: this.line, after: this.feed.last });
    if (["displaced", "refused"].includes(this.standing.value.is)) return false;
    const holder = this.feed.holders.value.find(({ post }) => post === this.post);
    if (!holder || holder.person.simulated || holder.device === this.session.device) return true;
    this.lose({ is: "displaced", by: holder });
    return false;
  }

  private lose(standing: Standing) {
    this.fresh = false;
    this.session.keptSeat.set(undefined);
    batch(() => {
      this.standing.value = standing;
      this.seated.value = false;
      this.steps.value = [];
    });
  }

  private restore(snapshot: Snapshot) {
    this.feed.restore(snapshot);
    this.addressed = snapshot.number;
    this.displayable.value = 0;
    this.refreshSteps();
    if (snapshot.rulebook === this.bookHash) return;
    this.bookHash = snapshot.rulebook;
    this.session.get<Rulebook>(linePath(this.line)).then(
      (book) => {
        this.book.value = book;
      },
      () => {
        this.bookHash = "";
        this.socket.restart();
      },
    );
  }

  private receive(entry: Entry) {
    const addressed = entry.number > this.addressed && mayBeFor(entry, this.post);
    if (addressed) this.addressed = entry.number;
    for (const [said, id] of this.unanswered) {
      if (isMessage(entry) && entry.body.command?.id === id) this.unanswered.delete(said);
    }
    if (this.feed.add(entry) || addressed) this.refreshStepsInTurn();
    // The next snapshot names the new rulebook.
    if (entry.kind === "rulebook" && this.seated.value) this.socket.restart();
    // The demo's guide follows the pages that it frames.
    if (parent !== window) parent.postMessage({ entry }, location.origin);
  }

  /** Entries come in bursts, which then cost two requests and not one each. */
  private async refreshStepsInTurn() {
    this.stepsOutdated = true;
    if (this.refreshing) return;
    this.refreshing = true;
    try {
      while (this.stepsOutdated) {
        this.stepsOutdated = false;
        await this.refreshSteps();
      }
    } finally {
      this.refreshing = false;
    }
  }

  private async refreshSteps() {
    if (!this.seated.value) return;
    const { addressed } = this;
    const answer = await this.socket.ask<{ steps: Step[] }>("steps").catch(() => undefined);
    if (!answer) return;
    batch(() => {
      this.steps.value = answer.steps;
      this.displayable.value = addressed;
    });
  }

  protected tick() {
    this.now.value = Date.now() + this.clockSkew;
  }
}
