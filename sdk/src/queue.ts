import type { AuditEvent } from "../../widget/event.js";
import { Alarm } from "./alarm.js";
import { RecalledError, wrap } from "./errors.js";
import { type CreateEventInput, encodeEvent } from "./input.js";
import { backoffMs, isTransient, type Policy, type QueueDropReason } from "./resilience.js";

const MAX_BATCH_EVENTS = 500;
/** In UTF-16 units, so at most three times as many bytes. The server accepts no event near this size. */
const MAX_BATCH_LENGTH = 512 * 1024;

/** Stores encoded events, all or none, and returns them in order. */
export type SendBatch = (events: string[]) => Promise<AuditEvent[]>;

export interface Outbox {
  readonly size: number;
  /** Never throws. */
  add(input: CreateEventInput): void;
  /** Resolves once every event added so far is delivered or dropped. */
  drain(): Promise<unknown>;
}

interface Entry {
  input: CreateEventInput;
  json: string;
  expiresAt: number;
  /** Made when a flush first waits for the entry. */
  settled?: Promise<void>;
  onSettled?: () => void;
}

/** Delivers events in order, one batch at a time. Each is encoded once, so a retry repeats it exactly. */
export class Queue implements Outbox {
  #waiting: Entry[] = [];
  #sending: Entry[] = [];
  #isRunning = false;
  #batchSize = MAX_BATCH_EVENTS;
  #failures = 0;
  #lastError: RecalledError | undefined;
  #retryAt = 0;
  /** The end of the server's Retry-After, which not even a flush cuts short. */
  #quietUntil = 0;
  readonly #alarm = new Alarm();

  constructor(
    private readonly send: SendBatch,
    private readonly policy: Policy,
  ) {}

  get size(): number {
    return this.#waiting.length + this.#sending.length;
  }

  add(input: CreateEventInput): void {
    try {
      const json = encodeEvent(input, new Date());
      if (json.length > MAX_BATCH_LENGTH)
        throw new RecalledError("EVENT_TOO_LARGE", `the event is ${json.length} characters of JSON`);
      this.#waiting.push({ input, json, expiresAt: Date.now() + this.policy.maxAgeMs });
    } catch (cause) {
      this.policy.onDrop(input, "fatal_error", wrap(cause, "VALIDATION_ERROR", "the event is not valid"));
    }
    if (this.size > this.policy.maxQueueSize) this.#drop(this.#waiting.splice(0, 1), "queue_full", this.#lastError);
    if (this.#isRunning) return;
    this.#isRunning = true;
    queueMicrotask(() => this.#run());
  }

  drain(): Promise<unknown> {
    this.#retryAt = 0;
    this.#alarm.ring();
    return Promise.all([...this.#sending, ...this.#waiting].map(settlementOf));
  }

  async #run(): Promise<void> {
    for (let oldest = this.#waiting[0]; oldest; oldest = this.#waiting[0]) {
      const now = Date.now();
      const due = Math.max(this.#retryAt, this.#quietUntil);
      if (now >= oldest.expiresAt) this.#expire(now);
      else if (now < due) await this.#alarm.sleep(Math.min(due, oldest.expiresAt) - now);
      else await this.#attempt();
    }
    this.#isRunning = false;
  }

  #expire(now: number): void {
    const expired = this.#waiting.filter((entry) => now >= entry.expiresAt);
    this.#waiting = this.#waiting.filter((entry) => now < entry.expiresAt);
    this.#drop(expired, "ttl_expired", this.#lastError);
  }

  async #attempt(): Promise<void> {
    const batch = this.#takeBatch();
    this.#sending = batch;
    const outcome = await this.send(batch.map((entry) => entry.json)).catch((cause) =>
      wrap(cause, "UNKNOWN_ERROR", "sending failed"),
    );
    this.#sending = [];
    if (Array.isArray(outcome)) return this.#delivered(batch, outcome);
    this.#waiting = batch.concat(this.#waiting);
    if (isTransient(outcome)) this.#backOff(batch, outcome);
    else this.#refused(batch.length, outcome);
  }

  #takeBatch(): Entry[] {
    let length = 0;
    const end = this.#waiting.findIndex((entry, index) => {
      length += entry.json.length;
      return index === this.#batchSize || length > MAX_BATCH_LENGTH;
    });
    return this.#waiting.splice(0, end < 0 ? this.#waiting.length : end);
  }

  #delivered(batch: Entry[], events: AuditEvent[]): void {
    [this.#failures, this.#lastError] = [0, undefined];
    this.#batchSize = Math.min(MAX_BATCH_EVENTS, this.#batchSize * 2);
    for (const [index, entry] of batch.entries()) {
      this.policy.onDelivered(entry.input, events[index] as AuditEvent);
      entry.onSettled?.();
    }
  }

  #backOff(batch: Entry[], error: RecalledError): void {
    this.#lastError = error;
    this.#retryAt = Date.now() + backoffMs(this.policy, ++this.#failures);
    this.#quietUntil = Date.now() + (error.retryAfterMs ?? 0);
    // A slow link may carry a smaller batch in time.
    if (error.code === "TIMEOUT") this.#batchSize = Math.ceil(batch.length / 2);
    for (const { input } of batch) this.policy.onError(error, input);
  }

  /** Drops only what is known to be at fault among the first `count` events, halving the batch to find it. */
  #refused(count: number, error: RecalledError): void {
    const index = error.details?.index;
    const isKeyAtFault = error.status === 401 || error.status === 403;
    if (index !== undefined && index >= 0 && index < count) this.#fail(index, 1, error);
    else if (isKeyAtFault) this.#fail(0, count, error);
    else if (count > 1) this.#batchSize = Math.ceil(count / 2);
    else this.#fail(0, error.code === "PLAN_LIMIT_REACHED" ? this.#waiting.length : 1, error);
  }

  #fail(start: number, count: number, error: RecalledError): void {
    const failed = this.#waiting.splice(start, count);
    for (const { input } of failed) this.policy.onError(error, input);
    this.#drop(failed, "fatal_error", error);
  }

  #drop(entries: Entry[], reason: QueueDropReason, error: RecalledError | undefined): void {
    for (const entry of entries) {
      this.policy.onDrop(entry.input, reason, error);
      entry.onSettled?.();
    }
  }
}

function settlementOf(entry: Entry): Promise<void> {
  entry.settled ??= new Promise((resolve) => {
    entry.onSettled = resolve;
  });
  return entry.settled;
}
