import { linePath } from "../shared/link/http";
import type { Session } from "../shared/link/session";
import type { Rulebook } from "../shared/model/rulebook";
import { Archive, type Found, type Query, withQuery } from "./archive";
import { lineOf } from "./story";

/** A page of results, with when it was asked for and the rulebooks of its lines. */
export type Results = Found & { at: number; books: Map<string, Rulebook> };

/** The archives of all of one's lines. It keeps the last search, so that coming back to it asks nothing again. */
export class Library {
  private readonly archives = new Map<string, Archive>();
  private last?: { path: string; results: Results };

  constructor(readonly session: Session) {}

  async archiveOf(line: string): Promise<Archive> {
    const archive = this.archives.get(line) ?? new Archive(this.session, await this.session.get(linePath(line)));
    this.archives.set(line, archive);
    return archive;
  }

  /** Without a line, it searches them all. */
  async search(line: string | undefined, query: Query): Promise<Results> {
    const path = withQuery(`${line ? linePath(line) : ""}/entries`, query);
    if (this.last?.path === path) return this.last.results;
    const found = await this.session.get<Found>(path);
    const archives = await Promise.all([...new Set(found.entries.map(lineOf))].map((id) => this.archiveOf(id)));
    const results = { ...found, at: Date.now(), books: new Map(archives.map(({ book }) => [book.id, book])) };
    this.last = { path, results };
    return results;
  }

  /** When the newest entry of a line that the last search found was made. */
  newestOn(line: string): string | undefined {
    return this.last?.results.entries.find((entry) => lineOf(entry) === line)?.time;
  }

  forgetSearch() {
    this.last = undefined;
  }
}
