import { wrap } from "./errors.js";
import type { Http } from "./http.js";
import { type EventFilter, withQuery } from "./params.js";

export interface ExportParams extends EventFilter {
  /** CSV by default. A bundle holds the proofs that `recalled verify-bundle` checks. */
  format?: "csv" | "json" | "jsonl" | "bundle";
}

export class Exports {
  constructor(private readonly http: Http) {}

  /** Every matching event, as the text of one file. An export that is cut short rejects. */
  async fetch(params: ExportParams = {}): Promise<string> {
    return new Response(await this.stream(params)).text().catch((cause) => {
      throw wrap(cause, "NETWORK_ERROR", "the export was cut short");
    });
  }

  /** The same file as a stream, for one too large to hold. */
  async stream(params: ExportParams = {}): Promise<ReadableStream<Uint8Array>> {
    return this.http.send({ path: withQuery("/exports", params) }, async (reply) => reply.body ?? new Blob().stream());
  }

  /** A link that a browser can follow without a key for 30 seconds. */
  async createLink(params: ExportParams = {}): Promise<{ url: string; expiresAt: string }> {
    return this.http.data({ method: "POST", path: withQuery("/exports", params) });
  }
}
