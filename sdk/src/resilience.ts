import type { AuditEvent } from "../../widget/event.js";
import { inRange, type RecalledError } from "./errors.js";
import type { CreateEventInput } from "./input.js";

export type QueueDropReason = "ttl_expired" | "fatal_error" | "queue_full";

export interface ResilienceOptions {
  /** 5,000 by default. Beyond it the oldest event that is not being sent is dropped. */
  maxQueueSize?: number;
  /** How long an event may wait; 24 hours by default. */
  maxAgeMs?: number;
  /** The wait after a failure doubles from `minBackoffMs` (1 s) to `maxBackoffMs` (10 min). */
  minBackoffMs?: number;
  maxBackoffMs?: number;
  onDelivered?: (input: CreateEventInput, event: AuditEvent) => void;
  /** Called for each event of each failed attempt, whether or not there will be another. */
  onError?: (error: RecalledError, input: CreateEventInput) => void;
  /** Called once for an event that is given up. The default writes a warning to the console. */
  onDrop?: (input: CreateEventInput, reason: QueueDropReason, error?: RecalledError) => void;
}

/** The options with their defaults, and with callbacks that cannot throw. */
export type Policy = Required<ResilienceOptions>;

export function policyOf(options: ResilienceOptions): Policy {
  const maxBackoffMs = inRange("maxBackoffMs", options.maxBackoffMs ?? 600_000, 1);
  return {
    maxQueueSize: inRange("maxQueueSize", options.maxQueueSize ?? 5000, 1, 1_000_000),
    maxAgeMs: inRange("maxAgeMs", options.maxAgeMs ?? 86_400_000, 1),
    minBackoffMs: inRange("minBackoffMs", options.minBackoffMs ?? Math.min(1000, maxBackoffMs), 1, maxBackoffMs),
    maxBackoffMs,
    onDelivered: contained(options.onDelivered),
    onError: contained(options.onError),
    onDrop: contained(options.onDrop ?? warnOfDrop),
  };
}

export function warnOfDrop(input: CreateEventInput, reason: QueueDropReason, error?: RecalledError): void {
  console.warn("recalled-client dropped the event %o (%s) %s", input?.action, reason, error?.message ?? "");
}

function contained<Args extends unknown[]>(callback?: (...args: Args) => void): (...args: Args) => void {
  if (!callback) return () => {};
  const call = async (args: Args) => callback(...args);
  return (...args) => void call(args).catch((error) => console.error("a recalled-client callback threw", error));
}

/** The wait after that many failures in a row. Jitter keeps clients that failed together from returning together. */
export function backoffMs({ minBackoffMs, maxBackoffMs }: Policy, failures: number): number {
  return Math.min(maxBackoffMs, minBackoffMs * 2 ** (failures - 1) * (1 + Math.random() / 4));
}

/** Whether the same request may succeed later. What a proxy answers during a deployment, even a 404, says nothing of the events. */
export function isTransient({ code, status }: RecalledError): boolean {
  if (code === "PLAN_LIMIT_REACHED" || status === 400 || status === 413) return false;
  return code === "UNKNOWN_ERROR" || status === 0 || status === 408 || status === 429 || status >= 500;
}
