import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { Duty } from "../shared/link/duty";
import { ApiError, linePath } from "../shared/link/http";
import type { Seat, Session } from "../shared/link/session";
import { type Draft, type Entry, isMessage, type Message, repeats, type Step } from "../shared/model/api";
import { isDesk, postTrain } from "../shared/model/posts";
import { actOf, formOf } from "../shared/model/rulebook";
import { stepKey } from "../shared/model/steps";
import { useDuty } from "../shared/ui/context";
import { Courier } from "./courier";
import { worker } from "./install";
import { concerns } from "./news";
import { addReport, amendReport, removeReport, reports } from "./outbox";
import { groundsOf } from "./papers";
import { Picture, type TrainSheet } from "./picture";
import { clearNudges, nudgesWanted, offerSubscription } from "./push";
import { isOvertaken, newMark, type Outlook, type Report, says, stepsAfter, stepsTaken } from "./reports";

const KEPT_MESSAGES = 20;
/** A report that is on its way for no longer than this is not worth showing as waiting. */
const ON_ITS_WAY_MS = 2_000;

/** A post worked from a handheld, which goes on without a link: it recalls the line, and its reports wait. */
export class HandheldDuty extends Duty {
  readonly outlook = signal<Outlook>();
  readonly sheet = signal<TrainSheet>();
  /** This person's reports at this post that the gateway has not answered. */
  readonly outbox = computed(() => {
    // The post has the gateway's spelling only once it is held.
    if (this.standing.value.is === "taking") return [];
    return reports.value.filter(
      ({ person, line, post }) => person === this.person && line === this.line && post === this.post,
    );
  });
  /** The outbox, unless all of it has only just been sent. */
  readonly delayed = computed(() => {
    const prompt = ({ made, failure }: Report) => this.live.value && !failure && this.now.value - made < ON_ITS_WAY_MS;
    return this.outbox.value.every(prompt) ? [] : this.outbox.value;
  });
  /** Urgent messages that had gone ahead of the journal before a reload. */
  recalledUrgent: Entry<Message>[] = [];

  private readonly person: string;
  private readonly sent = signal<Draft[]>([]);
  private readonly askers = new Map<string, (entry: Entry<Message>) => void>();
  private readonly stops: (() => void)[] = [];
  private readonly courier = new Courier({
    ready: () => (this.linked.peek() && !this.closed ? this.outbox.peek().filter((one) => !this.isHeld(one)) : []),
    time: () => this.time(),
    attempt: (command) => this.attempt(command),
    answered: (report, entry) => this.noteAnswer(report, entry),
  });

  constructor(session: Session, seat: Seat & { fresh: boolean }) {
    super(session, seat);
    this.person = session.account.peek()?.person.id ?? "";
    if (!seat.fresh) untracked(() => this.recall());
    this.remember();
    this.prepare();
    this.followSight();
    this.socket.on("entry", (entry) => this.settle(entry));
    this.stops.push(this.linked.subscribe(() => this.courier.run()));
  }

  /** While the line's state cannot follow the reports: the answers that were owed, and the reports that come next. */
  override get offered(): Step[] {
    const stages = this.outlook.value?.stages ?? [];
    const own = this.feed.unrecorded.value.filter(({ body }) => body.kept && body.speaker === this.post);
    const kept = stepsTaken(stages, own);
    if (this.live.value && kept.length === 0) return this.steps.value;
    const made = [...kept, ...this.sent.value, ...this.outbox.value.map(({ draft }) => draft)];
    return [...this.steps.value.filter(({ form }) => repeats(form)), ...stepsAfter(stages, made)];
  }

  override mayWait(form: string | undefined): boolean {
    return Boolean(form && this.outlook.value?.reports.includes(form));
  }

  /** A report is on the device before it is sent, with a link or without: a link can be dead and not yet show it. */
  override send(draft: Draft): Promise<Entry<Message>> {
    if (!this.mayWait(draft.form) || draft.spoken) return super.send(draft);
    const { id } = this.enqueue(this.tied(draft));
    return new Promise((resolve, reject) => {
      const stop = effect(() => {
        const report = this.outbox.value.find((report) => report.id === id);
        if (report && !report.failure) return;
        reject(new ApiError(report?.failure?.code ?? "discarded", report?.failure?.message));
        queueMicrotask(() => stop());
      });
      this.askers.set(id, resolve);
      this.courier.run();
    });
  }

  /** Whether a report waits for its maker, and not for the link. */
  isHeld(report: Report): boolean {
    return Boolean(report.failure) || isOvertaken(report, this.groundsFor(report.draft), this.time());
  }

  /** Sends a held report after all. One whose id belongs to an edited text goes under a new one. */
  uphold({ id, made, failure }: Report) {
    amendReport(id, { upheld: true, failure: undefined, id: failure?.code === "id-reused" ? newMark(made) : id });
    this.courier.run();
  }

  override close() {
    super.close();
    for (const stop of this.stops) stop();
    if (this.session.keptSeat.get()?.post !== this.post) this.picture.clear();
  }

  protected override tick() {
    super.tick();
    this.courier.run();
  }

  private get picture() {
    return new Picture(this.person, this.line, this.post);
  }

  /** The gateway's time as far as it is known, and never before it was last heard. */
  private time(): number {
    return Math.max(Date.now() + this.clockSkew, this.heardAt);
  }

  private groundsFor({ fields }: Draft) {
    return groundsOf(this.feed.state.peek(), this.post, fields?.train);
  }

  /** Names the permit in a departure or an arrival that was not made from a step, if there is just one. */
  private tied(draft: Draft): Draft {
    const book = this.book.peek();
    const train = draft.fields?.train ?? postTrain(this.post);
    const permits = Object.values(this.feed.state.peek().permits).filter(
      (one) => one.train === train && !one.lineClear,
    );
    const moves =
      book && book.working !== "interlocked" && ["departed", "arrived"].includes(actOf(book, draft.form) ?? "");
    return moves && !draft.exchange && permits.length === 1 ? { ...draft, exchange: permits[0]?.exchange } : draft;
  }

  private enqueue(draft: Draft): Report {
    const last = this.outbox.peek().at(-1);
    if (last && !last.failure && says(last.draft, draft) && says(draft, last.draft)) return last;
    // A report that the gateway could not read has been put right.
    if (last?.failure && last.draft.form === draft.form) removeReport(last.id);
    const { person, line, post } = this;
    const book = this.book.peek();
    const { title = {}, urgent = false } = (book && formOf(book, draft.form)) ?? {};
    const made = this.time();
    const report = {
      id: newMark(made),
      person,
      line,
      post,
      draft,
      title,
      made,
      urgent,
      grounds: this.groundsFor(draft),
    };
    addReport(report);
    return report;
  }

  private noteAnswer({ id, draft }: Report, entry: Entry<Message>) {
    this.askers.get(id)?.(entry);
    this.askers.delete(id);
    if (!this.sent.peek().includes(draft)) this.sent.value = [...this.sent.peek().slice(-KEPT_MESSAGES), draft];
  }

  /** A report that is on the record has arrived, be it as a text, also if the post has been lost since. */
  private settle(entry: Entry) {
    if (!isMessage(entry) || entry.body.person?.id !== this.person) return;
    const { command, form } = entry.body;
    const report = this.outbox.peek().find(({ id, draft }) => id === command?.id && draft.form === form);
    // One that can still be sent is, so that the gateway compares it with the text.
    if (!report || (this.standing.peek().is === "held" && !this.isHeld(report))) return;
    this.noteAnswer(report, entry);
    removeReport(report.id);
  }

  private recall() {
    const { picture } = this;
    const [book, line, clock] = [picture.get("book"), picture.get("line"), picture.get("clock")];
    if (!book || !line || !clock) return;
    ({ heardAt: this.heardAt, skew: this.clockSkew } = clock);
    this.recalledUrgent = line.unrecorded;
    batch(() => {
      this.now.value = this.time();
      this.feed.recall(line.state, line.entries);
      this.book.value = book;
      this.steps.value = line.steps;
      this.outlook.value = line.outlook;
      this.sent.value = line.sent;
      this.sheet.value = picture.get("sheet");
      this.phones.state.value = line.phone;
      // An alert cannot be confirmed without a link, and must not cover the way to the phone.
      this.emergencies.standing.value = line.emergency && { ...line.emergency, got: true, confirmed: true };
      this.standing.value = { is: "held" };
    });
  }

  /** Keeps the picture as the line changes. */
  private remember() {
    const whileHeld = (keep: () => void) => effect(() => void (this.standing.value.is === "held" && keep()));
    const keepClock = () => this.picture.set("clock", { heardAt: this.heardAt, skew: this.clockSkew });
    const own = computed(() => this.feed.entries.value.findLast((entry) => this.isOwn(entry)));
    this.socket.on("heartbeat", () => this.seated.peek() && keepClock());
    this.stops.push(
      this.seated.subscribe((seated) => {
        if (!seated) return;
        this.recalledUrgent = [];
        keepClock();
      }),
      whileHeld(() => this.book.value && this.picture.set("book", this.book.value)),
      whileHeld(() => this.sheet.value && this.picture.set("sheet", this.sheet.value)),
      whileHeld(() =>
        this.picture.set("line", {
          state: this.feed.state.value,
          entries: own.value
            ? this.feed.entries
                .peek()
                .filter((entry) => this.isOwn(entry))
                .slice(-KEPT_MESSAGES)
            : [],
          unrecorded: [...this.recalledUrgent, ...this.feed.unrecorded.value],
          steps: this.steps.value,
          emergency: this.emergencies.standing.value,
          phone: this.phones.state.value && { ...this.phones.state.value, deliveries: [] },
          outlook: this.outlook.value,
          sent: this.sent.value,
        }),
      ),
      this.whenLive(
        () => own.value?.number,
        () => this.loadSheet(),
      ),
    );
  }

  private isOwn(entry: Entry) {
    return isMessage(entry) && concerns(entry.body, this.post);
  }

  /** Does something on each new link, and whenever a key changes while there is one. A failure waits for the next. */
  private whenLive(key: () => unknown, work: () => Promise<unknown>) {
    const occasion = computed(() => this.linked.value && JSON.stringify([key()]));
    return occasion.subscribe((now) => now && work().catch(() => undefined));
  }

  /** Fetches, while there is a link, what will be needed without one. */
  private prepare() {
    const desks = () => this.feed.holders.value.filter(({ post }) => isDesk(post)).map(({ person }) => person.id);
    const pushKey = () => (nudgesWanted.value && worker.value ? this.outlook.value?.pushKey : undefined);
    this.stops.push(
      this.whenLive(
        () => [this.steps.value.map(stepKey), desks(), this.sent.value.length > 0],
        async () => {
          const before = this.sent.peek();
          const outlook = await this.socket.ask<Outlook>("outlook");
          batch(() => {
            this.outlook.value = outlook;
            this.sent.value = this.sent.peek().filter((draft) => !before.includes(draft));
          });
        },
      ),
      this.whenLive(pushKey, async () => {
        const key = pushKey();
        if (key) await offerSubscription(this.socket, key);
      }),
    );
  }

  async loadSheet() {
    const train = postTrain(this.post);
    if (!train) return;
    const fetched = this.time();
    const sheet = await this.session.get<TrainSheet>(
      `${linePath(this.line)}/books/train-sheet?train=${encodeURIComponent(train)}`,
    );
    if (fetched >= (this.sheet.peek()?.fetched ?? 0)) this.sheet.value = { ...sheet, fetched };
  }

  /** Tells the gateway whether the page can be seen. Only a lost link fails, and the next one is told again. */
  private followSight() {
    const tell = () => {
      if (!document.hidden) clearNudges();
      if (this.seated.peek()) this.socket.ask("visibility", { hidden: document.hidden }).catch(() => undefined);
    };
    document.addEventListener("visibilitychange", tell);
    this.stops.push(this.seated.subscribe(tell), () => document.removeEventListener("visibilitychange", tell));
  }
}

/** The handheld's post, and its line's rulebook. */
export function useHandheld() {
  const { duty, book } = useDuty();
  if (!(duty instanceof HandheldDuty)) throw new Error("useHandheld needs an OnDuty with a HandheldDuty above it");
  return { duty, book };
}
