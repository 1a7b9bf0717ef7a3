import { asFeedError, FeedError } from "./error.js";
import { type Page, parsePage } from "./event.js";
import { TIMEOUT_MS, type Tokens } from "./tokens.js";

/** Query parameters. Empty ones are not sent. */
export type Query = Record<string, string>;

export async function fetchPage(baseUrl: string, tokens: Tokens, query: Query, signal: AbortSignal): Promise<Page> {
  const search = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
  const send = async () =>
    fetch(`${baseUrl.replace(/(\/v1)?\/*$/, "")}/v1/embed/events?${search}`, {
      headers: { Authorization: `Bearer ${await tokens.get()}` },
      credentials: "omit",
      signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
    });
  try {
    let reply = await send();
    // The server's clock decides when a token has expired, and this one may disagree.
    if (reply.status === 401 && tokens.discard()) reply = await send();
    if (!reply.ok) throw await refusalIn(reply);
    return parsePage(await reply.text());
  } catch (cause) {
    throw asFeedError(cause, "NETWORK_ERROR", `no usable reply from ${baseUrl}`);
  }
}

async function refusalIn(reply: Response): Promise<FeedError> {
  const error = (await reply.json().catch(() => null))?.error;
  return new FeedError(
    error?.code ?? "NETWORK_ERROR",
    error?.message ?? `the server answered ${reply.status}`,
    reply.status,
  );
}
