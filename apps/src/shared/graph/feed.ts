import { signal } from "@preact/signals";
import { linePath } from "../link/http";
import { type Graph, merged, type Timetable } from "./model";

/** The least time between two requests, so that a burst of entries costs one, and the time before a retry. */
const PAUSE_MS = 250;
const RETRY_MS = 3000;

interface Source {
  get<Answer>(path: string): Promise<Answer>;
}

/** Keeps one day's graph up to date, asking only for what has changed. Without a date it moves on at midnight. */
export class GraphFeed {
  readonly graph = signal<Graph>();
  readonly timetable = signal<Timetable>();
  readonly failure = signal<unknown>();
  readonly readAt = signal<number>();
  /** How far the gateway's clock is ahead of this one. */
  skew = 0;
  private wanted = false;
  private running = false;
  private stopped = false;
  private timetableFor?: string;

  constructor(
    private readonly source: Source,
    private readonly line: string,
    private readonly date = "",
  ) {}

  async refresh() {
    this.wanted = true;
    if (this.running) return;
    this.running = true;
    while (this.wanted && !this.stopped) {
      this.wanted = false;
      try {
        await this.load();
        this.failure.value = undefined;
        this.readAt.value = Date.now();
      } catch (failure) {
        this.failure.value = failure;
        this.wanted = true;
      }
      await new Promise((resolve) => setTimeout(resolve, this.failure.peek() ? RETRY_MS : PAUSE_MS));
    }
    this.running = false;
  }

  stop() {
    this.stopped = true;
  }

  private async load() {
    const path = linePath(this.line);
    const ask = (after: number) =>
      this.source.get<Graph>(`${path}/books/graph?date=${encodeURIComponent(this.date)}&after=${after}`);
    const held = this.graph.peek();
    let news = await ask(held?.number ?? 0);
    if (held && news.after && (news.date !== held.date || news.number < held.number)) news = await ask(0);
    if (news.now) this.skew = Date.parse(news.now) - Date.now();
    this.graph.value = held ? merged(held, news) : news;

    const version = `${news.date} ${news.timetable}`;
    if (version === this.timetableFor) return;
    // The graph is true without its timetable, so a failure here only leaves it to the next entry.
    const timetable = await this.source.get<Timetable>(`${path}/timetable?date=${news.date}`).catch(() => undefined);
    if (timetable) [this.timetable.value, this.timetableFor] = [timetable, version];
  }
}
