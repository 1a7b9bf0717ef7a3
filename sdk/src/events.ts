import { type AuditEvent, type Page, parseEvent, parsePage } from "../../widget/event.js";
import { members } from "../../widget/json.js";
import { within } from "./alarm.js";
import { inRange } from "./errors.js";
import type { Http } from "./http.js";
import { type CreateEventInput, encodeEvent } from "./input.js";
import { type ListEventsParams, type SearchEventsParams, segment, withQuery } from "./params.js";
import { type Outbox, Queue } from "./queue.js";
import type { Receipt } from "./receipt.js";
import { policyOf, type ResilienceOptions } from "./resilience.js";
import { Unqueued } from "./unqueued.js";

export interface Verification {
  ok: boolean;
  verified: number;
  anonymized: number;
  unsigned: number;
  gaps: { at: string; reason: string; purged_count: number }[];
  failure: { event_id: string | null; at: string | null; reason: string; seq: number; message: string } | null;
}

const parseOne = (json: string) => parseEvent(members(json).get("data") ?? "");

export class Events {
  readonly #http: Http;
  readonly #outbox: Outbox;

  constructor(http: Http, resilience: ResilienceOptions | false) {
    const send = (events: string[]) => this.#sendBatch(events);
    this.#http = http;
    this.#outbox = resilience ? new Queue(send, policyOf(resilience)) : new Unqueued(send);
  }

  /** Records one event, and resolves once it is on the server's disk. It makes one attempt. */
  async create(input: CreateEventInput): Promise<AuditEvent> {
    return this.#http.json({ method: "POST", path: "/events", body: encodeEvent(input) }, parseOne);
  }

  /** Records up to 1,000 events, all or none. An error's `details.index` names the one at fault. */
  async createBatch(inputs: CreateEventInput[]): Promise<AuditEvent[]> {
    return this.#sendBatch(inputs.map((input) => encodeEvent(input)));
  }

  /** Queues an event, stamped with this moment and an idempotency key. It never throws. */
  emit(input: CreateEventInput): void {
    this.#outbox.add(input);
  }

  /** Sends now, and waits for every event emitted so far to be delivered or dropped. False means that time ran out. */
  async flush(timeoutMs = 30_000): Promise<boolean> {
    return within(inRange("timeoutMs", timeoutMs, 0, Infinity), this.#outbox.drain());
  }

  queueSize(): number {
    return this.#outbox.size;
  }

  async list(params: ListEventsParams = {}): Promise<Page> {
    return this.#http.json({ path: withQuery("/events", params) }, parsePage);
  }

  async search(params: SearchEventsParams): Promise<Page> {
    return this.#http.json({ path: withQuery("/events/search", params) }, parsePage);
  }

  /** Every page in turn, each fetched when it is asked for. */
  async *pages(params: ListEventsParams = {}): AsyncGenerator<Page, void> {
    let { cursor } = params;
    do {
      const page = await this.list({ ...params, cursor });
      cursor = page.nextCursor;
      yield page;
    } while (cursor);
  }

  /** Every matching event. `limit` is the size of the pages behind it. */
  async *iterate(params: ListEventsParams = {}): AsyncGenerator<AuditEvent, void> {
    for await (const page of this.pages(params)) yield* page.data;
  }

  async retrieve(id: string): Promise<AuditEvent> {
    return this.#http.json({ path: `/events/${segment("id", id)}` }, parseOne);
  }

  /** The proof that an event is in the log, for `verifyReceipt`. */
  async receipt(id: string): Promise<Receipt> {
    return this.#http.data({ path: `/events/${segment("id", id)}/receipt` });
  }

  /** Has the server check the log, or the part of it between two times. */
  async verify(range: { from?: string | Date; to?: string | Date } = {}): Promise<Verification> {
    return this.#http.data({ path: withQuery("/events/verify", range) });
  }

  #sendBatch(events: string[]): Promise<AuditEvent[]> {
    return this.#http.json(
      { method: "POST", path: "/events/batch", body: `{"events":[${events.join(",")}]}` },
      (json) => {
        const { data } = parsePage(json);
        if (data.length !== events.length) throw new SyntaxError(`it holds ${data.length} of ${events.length} events`);
        return data;
      },
    );
  }
}
