import { Actors } from "./actors.js";
import { Embed } from "./embed.js";
import { Events } from "./events.js";
import { Exports } from "./exports.js";
import { type Connection, Http } from "./http.js";
import type { ResilienceOptions } from "./resilience.js";

export interface RecalledOptions extends Connection {
  /** How `events.emit` rides out failures. With `false` it makes one attempt and keeps no queue. */
  resilience?: ResilienceOptions | false;
}

export class Recalled {
  readonly events: Events;
  readonly actors: Actors;
  readonly embed: Embed;
  readonly exports: Exports;
  readonly #http: Http;

  constructor(options: RecalledOptions) {
    this.#http = new Http({ ...options });
    this.events = new Events(this.#http, options.resilience ?? {});
    this.actors = new Actors(this.#http);
    this.embed = new Embed(this.#http);
    this.exports = new Exports(this.#http);
  }

  /** The same as `events.flush`. Call it before the process exits. */
  flush(timeoutMs?: number): Promise<boolean> {
    return this.events.flush(timeoutMs);
  }

  /** The server's public keys, to keep for `verifyReceipt`. */
  async signingKeys(): Promise<string[]> {
    const keys = await this.#http.data<{ key: string }[]>({ path: "/signing-keys" });
    return keys.map(({ key }) => key);
  }
}
