import { type AuditEvent, parseEvent } from "../../widget/event.js";
import { members } from "../../widget/json.js";
import { concat, fromHex, utf8 } from "./bytes.js";
import { inRange, invalid, RecalledError, wrap } from "./errors.js";

export interface WebhookOptions {
  /** The request's body exactly as it arrived. */
  body: string | Uint8Array | ArrayBuffer;
  /** A fetch Headers, or Node's object of headers. */
  headers: Pick<Headers, "get"> | Record<string, string | string[] | undefined>;
  /** Give both the old and the new secret while rotating. */
  secret: string | string[];
  /** How far the request's timestamp may be from this clock; 300 by default. */
  toleranceSeconds?: number;
}

export interface WebhookPayload {
  id: string;
  type: "event.created" | "test.ping";
  createdAt: string;
  projectId: string;
  /** Here `hash` is written `sha256:<hex>`. */
  event: AuditEvent;
}

const refused = (why: string) => new RecalledError("INVALID_SIGNATURE", why);

/** Returns a webhook's payload if it is recent and signed with the secret, and rejects otherwise. */
export async function verifyWebhook({
  body,
  headers,
  secret,
  toleranceSeconds = 300,
}: WebhookOptions): Promise<WebhookPayload> {
  const secrets = [secret].flat();
  if (secrets.length === 0 || !secrets.every((one) => one && typeof one === "string"))
    throw invalid("secret", "must be the destination's secret");
  inRange("toleranceSeconds", toleranceSeconds, 0, Infinity);
  const bytes = bytesOf(body);
  const timestamp = headerOf(headers, "X-Recalled-Timestamp", /^(\d{1,12})$/);
  const signature = fromHex(headerOf(headers, "X-Recalled-Signature", /^v1=([0-9a-f]{64})$/));
  const signed = concat(utf8(`${timestamp}.`), bytes);
  const verdicts = secrets.map(async (one) => crypto.subtle.verify("HMAC", await keyOf(one), signature, signed));
  if (!(await Promise.all(verdicts)).includes(true)) throw refused("the signature is not that of this body and secret");
  if (Math.abs(Date.now() / 1000 - Number(timestamp)) > toleranceSeconds) {
    throw refused(`the timestamp is more than ${toleranceSeconds} s from now`);
  }
  return parsePayload(new TextDecoder().decode(bytes));
}

function keyOf(secret: string): Promise<CryptoKey> {
  return crypto.subtle.importKey("raw", utf8(secret), { name: "HMAC", hash: "SHA-256" }, false, ["verify"]);
}

function bytesOf(body: WebhookOptions["body"]): Uint8Array {
  if (typeof body === "string") return utf8(body);
  if (ArrayBuffer.isView(body)) return body;
  if (body instanceof ArrayBuffer) return new Uint8Array(body);
  throw invalid("body", "must be the raw text or bytes of the request, not parsed JSON");
}

function headerOf(headers: WebhookOptions["headers"], name: string, form: RegExp): string {
  const value =
    typeof headers.get === "function"
      ? headers.get(name)
      : Object.entries(headers).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
  const wanted = form.exec(String(value))?.[1];
  if (!wanted) throw refused(`the ${name} header is missing or malformed`);
  return wanted;
}

function parsePayload(json: string): WebhookPayload {
  try {
    return { ...JSON.parse(json), event: parseEvent(members(json).get("event") ?? "") };
  } catch (cause) {
    throw wrap(cause, "VALIDATION_ERROR", "the body is signed, but is not a webhook's");
  }
}
