import type { Http } from "./http.js";
import { checkOrganization } from "./params.js";

export interface CreateEmbedTokenParams {
  /** Without it the token reads every tenant's events. An empty or undefined value is refused. */
  organization?: string;
  /** 900 by default, 86,400 at most. */
  ttlSeconds?: number;
  /** A token can only read, whatever this says. */
  scopes?: string[];
}

export interface CreateEmbedTokenResult {
  token: string;
  expiresAt: string;
  scopes: string[];
}

export class Embed {
  constructor(private readonly http: Http) {}

  /** Mints a token with which a browser can show the feed. */
  async createToken(params: CreateEmbedTokenParams = {}): Promise<CreateEmbedTokenResult> {
    checkOrganization(params);
    return this.http.data({ method: "POST", path: "/embed/token", body: JSON.stringify(params) });
  }
}
