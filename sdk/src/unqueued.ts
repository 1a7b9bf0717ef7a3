import { wrap } from "./errors.js";
import { type CreateEventInput, encodeEvent } from "./input.js";
import type { Outbox, SendBatch } from "./queue.js";
import { warnOfDrop } from "./resilience.js";

/** What `resilience: false` gives: one attempt for each event, at once. */
export class Unqueued implements Outbox {
  readonly size = 0;
  readonly #attempts = new Set<Promise<unknown>>();

  constructor(private readonly send: SendBatch) {}

  add(input: CreateEventInput): void {
    const attempt = this.#attempt(input)
      .catch((cause) => warnOfDrop(input, "fatal_error", wrap(cause, "UNKNOWN_ERROR", "sending failed")))
      .finally(() => this.#attempts.delete(attempt));
    this.#attempts.add(attempt);
  }

  drain(): Promise<unknown> {
    return Promise.all(this.#attempts);
  }

  async #attempt(input: CreateEventInput): Promise<void> {
    await this.send([encodeEvent(input, new Date())]);
  }
}
