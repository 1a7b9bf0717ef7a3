import { asFeedError, FeedError } from "./error.js";

export interface TokenGrant {
  token: string;
  expiresAt?: string;
}

export type TokenSource = () => string | TokenGrant | Promise<string | TokenGrant>;

export const TIMEOUT_MS = 30_000;
const RENEW_EARLY_MS = 30_000;

/** A token's claims, unverified: they only time renewals and tell one tenant's token from another's. */
function claimsOf(token: string): { exp?: number; sub?: string; organization?: string } {
  try {
    return { ...JSON.parse(atob((token.split(".")[1] ?? "").replaceAll("-", "+").replaceAll("_", "/"))) };
  } catch {
    return {};
  }
}

function scopeOf(token: string): string {
  const { sub, organization } = claimsOf(token);
  return JSON.stringify([sub, organization]);
}

export function sourceAt(url: string): TokenSource {
  return async () => {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const reply = await fetch(url, { cache: "no-store", headers: { Accept: "application/json" }, signal });
    if (!reply.ok) throw new FeedError("TOKEN_ERROR", `token-url answered ${reply.status}`, reply.status);
    const body = await reply.json().catch(() => {
      throw new FeedError("TOKEN_ERROR", "token-url did not answer with JSON; you may need to sign in again");
    });
    return body?.data ?? body;
  };
}

/** Keeps a token fresh. It renews on use, not on a timer, which a sleeping laptop would miss. */
export class Tokens {
  source: TokenSource | undefined;
  #token = "";
  #renewAt = 0;
  #renewal: Promise<void> | undefined;

  /** `onNewScope` is called when a token covers other events than the one before it. */
  constructor(private readonly onNewScope: () => void) {}

  get available(): boolean {
    return Boolean(this.#token || this.source);
  }

  /** Replaces the token, and disowns any renewal under way. */
  set({ token, expiresAt }: TokenGrant): void {
    const isNewScope = this.#token !== "" && scopeOf(token) !== scopeOf(this.#token);
    const expiry = Date.parse(expiresAt ?? "") || (claimsOf(token).exp ?? Infinity) * 1000;
    this.#token = token;
    this.#renewAt = token ? expiry - Math.min(RENEW_EARLY_MS, (expiry - Date.now()) / 2) : 0;
    this.#renewal = undefined;
    if (isNewScope) this.onNewScope();
  }

  /** Reports whether there is a way to get another token. */
  discard(): boolean {
    this.#renewAt = 0;
    return this.source !== undefined;
  }

  async get(): Promise<string> {
    if (this.source && Date.now() >= this.#renewAt) await (this.#renewal ?? this.#renew(this.source));
    return this.#token;
  }

  #renew(source: TokenSource): Promise<void> {
    const renewal: Promise<void> = grantFrom(source).then(
      (grant) => {
        if (this.#renewal === renewal) this.set(grant);
      },
      (cause) => {
        if (this.#renewal === renewal) this.#renewal = undefined;
        throw asFeedError(cause, "TOKEN_ERROR", "no token could be had");
      },
    );
    this.#renewal = renewal;
    return renewal;
  }
}

async function grantFrom(source: TokenSource): Promise<TokenGrant> {
  const late = new Promise<never>((_, reject) => setTimeout(reject, TIMEOUT_MS, "timed out"));
  const answer = await Promise.race([source(), late]);
  const grant = typeof answer === "string" ? { token: answer } : answer;
  if (!grant?.token || typeof grant.token !== "string") throw new Error("the answer holds no token");
  return grant;
}
