import type { Query } from "./api.js";
import { asFeedError, type FeedError } from "./error.js";
import type { AuditEvent, Page } from "./event.js";

const MAX_PAGE = 1000;
/** The most requests that one load makes while it looks past short or empty pages. */
const MAX_REQUESTS = 20;

export type Load = "reload" | "more" | "refresh";

interface Host {
  pageSize(): number;
  fetch(query: Query, signal: AbortSignal): Promise<Page>;
  /** `done` is given when a load has just ended, with the events that it added. */
  changed(done?: { load: Load; added: AuditEvent[] }): void;
}

/** The events on show, and the three ways to load them. A load cancels the one before it. */
export class Feed {
  events: AuditEvent[] = [];
  cursor: string | null = null;
  loading: Load | undefined;
  failure: { load: Load; error: FeedError } | undefined;
  #running: AbortController | undefined;

  constructor(private readonly host: Host) {}

  cancel(): void {
    this.#running?.abort();
    this.loading = undefined;
  }

  clear(): void {
    this.cancel();
    this.events = [];
    this.cursor = null;
    this.failure = undefined;
  }

  async load(load: Load): Promise<void> {
    this.cancel();
    this.#running = new AbortController();
    const { signal } = this.#running;
    const known = new Set(this.events.map((event) => event.id));
    this.loading = load;
    this.host.changed();
    try {
      const page = await this.#read(load, signal);
      if (signal.aborted) return;
      [this.events, this.cursor, this.failure] = [page.data, page.nextCursor, undefined];
    } catch (cause) {
      if (signal.aborted) return;
      // The old events would pass for the answer to the new filters.
      if (load === "reload") this.clear();
      this.failure = { load, error: asFeedError(cause, "CONFIGURATION_ERROR", "recalled-feed") };
    }
    this.loading = undefined;
    this.host.changed({ load, added: this.events.filter((event) => load === "reload" || !known.has(event.id)) });
  }

  async #read(load: Load, signal: AbortSignal): Promise<Page> {
    const oldest = this.events.at(-1);
    if (load === "refresh" && oldest) return this.#reread(oldest, signal);
    const cursor = load === "more" ? this.cursor : null;
    const page = await this.#gather(this.host.pageSize(), { cursor: cursor ?? "" }, signal);
    return cursor ? { ...page, data: [...this.events, ...page.data] } : page;
  }

  /** Reads the whole span on show again, so that backdated events, erasures and purges appear along with new events. */
  async #reread(oldest: AuditEvent, signal: AbortSignal): Promise<Page> {
    const room = Math.ceil(this.events.length / MAX_PAGE) * MAX_PAGE;
    if (!this.cursor) return this.#gather(room, {}, signal);
    const page = await this.#gather(room, { date_from: oldest.occurredAt }, signal);
    const data = page.data.filter((event) => event.occurredAt !== oldest.occurredAt || event.seq >= oldest.seq);
    const reachedOldest = !page.nextCursor || data.length < page.data.length;
    return reachedOldest ? { data, nextCursor: this.cursor } : page;
  }

  async #gather(count: number, query: Query, signal: AbortSignal): Promise<Page> {
    const data: AuditEvent[] = [];
    let cursor = query.cursor ?? "";
    for (let requests = 0; requests < MAX_REQUESTS && data.length < count; requests++) {
      const limit = String(Math.min(count - data.length, MAX_PAGE));
      const page = await this.host.fetch({ ...query, cursor, limit }, signal);
      data.push(...page.data);
      cursor = page.nextCursor ?? "";
      if (!cursor) break;
    }
    return { data, nextCursor: cursor || null };
  }
}
