import { ApiError, hasCode, NO_LINK } from "../shared/link/http";
import type { Command, Entry, Message } from "../shared/model/api";
import { amendReport, removeReport } from "./outbox";
import type { Report } from "./reports";

/** A report that goes sooner than this has not waited, and takes the gateway's time. */
const PROMPT_MS = 3_000;
/** How long an urgent report waits for those before it, which may be stuck behind the gateway's disk. */
const URGENT_PATIENCE_MS = 1_000;
/** Failures that are no fault of the report. */
const PASSING = [NO_LINK, "unavailable", "rate-limited", "signed-out", "not-your-post", "internal"];

interface Post {
  /** The reports that may go, oldest first. There are none without a link. */
  ready(): Report[];
  time(): number;
  attempt(command: Command): Promise<Entry<Message>>;
  answered(report: Report, entry: Entry<Message>): void;
}

/** Takes a post's reports to the gateway one by one, each under its own id until it is answered. */
export class Courier {
  private readonly onTheirWay = new Set<string>();
  private busy = false;
  /** Since when the oldest report has gone unanswered although there is a link. */
  private behindSince?: number;

  constructor(private readonly post: Post) {}

  /** Sends what can be sent. Call it whenever that may have changed, and each second. */
  async run() {
    const waiting = this.post.ready();
    if (waiting.length === 0) this.behindSince = undefined;
    else this.behindSince ??= Date.now();
    if (Date.now() - (this.behindSince ?? Date.now()) >= URGENT_PATIENCE_MS) {
      for (const report of waiting.slice(1)) if (report.urgent) this.carry(report);
    }
    if (this.busy) return;
    this.busy = true;
    for (let [next] = waiting; next && (await this.carry(next)); [next] = this.post.ready()) {
      this.behindSince = undefined;
    }
    this.busy = false;
  }

  /** Reports whether the next may follow. */
  private async carry(report: Report): Promise<boolean> {
    const { id, post, draft, made } = report;
    if (this.onTheirWay.has(id)) return false;
    this.onTheirWay.add(id);
    if (!report.tried) amendReport(id, { tried: true });
    const waited = this.post.time() - made > PROMPT_MS;
    try {
      const entry = await this.post.attempt({
        ...draft,
        id,
        post,
        made: waited ? new Date(made).toISOString() : undefined,
      });
      this.post.answered(report, entry);
      removeReport(id);
      return true;
    } catch (failure) {
      if (!(failure instanceof ApiError) || hasCode(failure, ...PASSING)) return false;
      amendReport(id, { failure: { code: failure.code, message: failure.message } });
      return true;
    } finally {
      this.onTheirWay.delete(id);
    }
  }
}
