import { inRange, invalid, RecalledError, wrap } from "./errors.js";

export interface Connection {
  /** The server's origin, with or without /v1. */
  baseUrl: string;
  apiKey: string;
  /** For each request; 10 s by default. An export has this long to begin. */
  timeoutMs?: number;
  fetch?: typeof fetch;
}

export interface Call {
  method?: "POST" | "DELETE";
  path: string;
  body?: string;
}

function apiRoot(baseUrl: string): string {
  const url = URL.canParse(baseUrl) ? new URL(baseUrl) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash || url.username || url.password) {
    throw invalid("baseUrl", "must be the address of your server, such as https://audit.example.com");
  }
  return `${url.origin}${url.pathname.replace(/(\/v1)?\/*$/, "")}/v1`;
}

/** Makes one attempt at each request. Whatever goes wrong is thrown as a RecalledError. */
export class Http {
  readonly #root: string;
  readonly #headers: Record<string, string>;
  readonly #timeoutMs: number;
  readonly #fetch: typeof fetch;

  constructor({ baseUrl, apiKey, timeoutMs = 10_000, fetch: custom }: Connection) {
    this.#root = apiRoot(baseUrl);
    if (typeof apiKey !== "string" || !/^[!-~]+$/.test(apiKey.trim())) {
      throw invalid("apiKey", "must be a key of your project, such as rec_live_…");
    }
    this.#headers = { Authorization: `Bearer ${apiKey.trim()}`, "Content-Type": "application/json" };
    this.#timeoutMs = inRange("timeoutMs", timeoutMs, 1);
    this.#fetch = (url, init) => (custom ?? fetch)(url, init);
  }

  /** The time limit lasts until `read` has returned. */
  async send<Result>({ method, path, body }: Call, read: (reply: Response) => Promise<Result>): Promise<Result> {
    const limit = new AbortController();
    const timer = setTimeout(() => limit.abort(), this.#timeoutMs);
    try {
      // A redirect that was followed would turn a POST into a GET, whose 200 would pass for delivery.
      const init = { method, body, headers: this.#headers, redirect: "manual", signal: limit.signal } as const;
      const reply = await this.#fetch(this.#root + path, init);
      if (!reply.ok) throw await refusalIn(reply);
      return await read(reply);
    } catch (cause) {
      if (limit.signal.aborted) throw new RecalledError("TIMEOUT", `${this.#root} took over ${this.#timeoutMs} ms`);
      throw wrap(cause, "NETWORK_ERROR", `the request to ${this.#root} failed`);
    } finally {
      clearTimeout(timer);
    }
  }

  json<Result>(call: Call, parse: (json: string) => Result): Promise<Result> {
    return this.send(call, async (reply) => {
      const text = await reply.text();
      try {
        return parse(text);
      } catch (cause) {
        throw wrap(cause, "UNKNOWN_ERROR", `the reply of ${this.#root} is not a Recalled server's`);
      }
    });
  }

  data<Data>(call: Call): Promise<Data> {
    return this.json(call, (json) => {
      const { data } = JSON.parse(json);
      if (!data) throw new SyntaxError("it has no data");
      return data;
    });
  }
}

async function refusalIn(reply: Response): Promise<RecalledError> {
  const { status, headers } = reply;
  const error = (await reply.json().catch(() => null))?.error;
  const circumstances = {
    status,
    requestId: headers.get("X-Request-Id") ?? undefined,
    retryAfterMs: delayIn(headers.get("Retry-After") ?? ""),
  };
  if (typeof error?.code === "string" && typeof error.message === "string") {
    return new RecalledError(error.code, error.message, { ...circumstances, details: error.details });
  }
  const moved = headers.has("Location") ? `, redirecting to ${headers.get("Location")}` : "";
  return new RecalledError("UNKNOWN_ERROR", `baseUrl answered ${status}${moved}`, circumstances);
}

/** Retry-After holds seconds or a date. */
function delayIn(header: string): number | undefined {
  const delay = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(delay) ? undefined : Math.max(0, delay);
}
