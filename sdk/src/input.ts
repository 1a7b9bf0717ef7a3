import type { Severity } from "../../widget/event.js";
import { randomHex } from "./bytes.js";
import { invalid, wrap } from "./errors.js";
import { timeText } from "./params.js";

export interface Actor {
  type?: string | null;
  id?: string | number | null;
  name?: string | null;
  email?: string | null;
}

export interface EventTarget {
  type: string;
  id: string | number;
  name?: string | null;
}

/** A bigint is written as a JSON number, with all its digits. */
export type Metadata = Record<string, unknown>;

export interface CreateEventInput {
  action: string;
  organization?: string;
  actor?: Actor;
  targets?: EventTarget[];
  metadata?: Metadata;
  description?: string;
  severity?: Severity | Lowercase<Severity>;
  category?: string;
  environment?: string;
  occurredAt?: string | Date;
  /** The end user's address and agent. Without them the server records those of this request. */
  ipAddress?: string;
  userAgent?: string;
  /** Keeps this request's address and agent from standing in for absent ones. */
  noOrigin?: boolean;
  idempotencyKey?: string;
  doNotForward?: boolean;
}

/** An event's JSON, with an idempotency key. `now` stands in for a missing time. It throws only RecalledError. */
export function encodeEvent(input: CreateEventInput, now?: Date): string {
  try {
    if (typeof input !== "object" || input === null) throw invalid("an event", "must be an object");
    // The server takes these two spellings as well, and a stamp must not override them.
    const { occurred_at, idempotency_key, ...rest }: CreateEventInput & SnakeCase = input;
    const time = input.occurredAt || occurred_at || now;
    const idempotencyKey = input.idempotencyKey || idempotency_key || randomHex();
    return stringify({ ...rest, idempotencyKey, occurredAt: time && timeText("occurredAt", time) });
  } catch (cause) {
    throw wrap(cause, "VALIDATION_ERROR", "the event cannot be written as JSON");
  }
}

interface SnakeCase {
  occurred_at?: string;
  idempotency_key?: string;
}

/** JSON.stringify, but for bigints: each passes through as a string under a random mark, then loses its quotes. */
function stringify(event: object): string {
  let mark = "";
  const json = JSON.stringify(event, (_, value) => {
    if (typeof value !== "bigint") return value;
    mark ||= randomHex();
    return mark + value;
  });
  return mark ? json.replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1") : json;
}
