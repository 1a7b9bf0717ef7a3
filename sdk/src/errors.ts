export type RecalledErrorCode =
  | "VALIDATION_ERROR"
  | "UNAUTHORIZED"
  | "INVALID_API_KEY"
  | "REVOKED_API_KEY"
  | "FORBIDDEN"
  | "NOT_FOUND"
  | "METHOD_NOT_ALLOWED"
  | "IDEMPOTENCY_CONFLICT"
  | "EVENT_TOO_LARGE"
  | "RATE_LIMITED"
  | "PLAN_LIMIT_REACHED"
  | "DATABASE_ERROR"
  | "INTERNAL_ERROR"
  | "UNAVAILABLE"
  // The rest are the client's own.
  | "NETWORK_ERROR"
  | "TIMEOUT"
  | "UNKNOWN_ERROR"
  | "INVALID_RECEIPT"
  | "INVALID_SIGNATURE";

export interface ErrorDetails {
  field?: string;
  size?: number;
  limit?: number;
  /** The position in a batch of the event at fault. */
  index?: number;
}

interface Circumstances {
  status?: number;
  details?: ErrorDetails | null;
  requestId?: string;
  retryAfterMs?: number;
  cause?: unknown;
}

export class RecalledError extends Error {
  override readonly name = "RecalledError";
  /** The HTTP status, or 0 where there was no reply. */
  readonly status: number;
  readonly details: ErrorDetails | null;
  readonly requestId: string | undefined;
  readonly retryAfterMs: number | undefined;

  constructor(
    readonly code: RecalledErrorCode,
    message: string,
    { status = 0, details = null, requestId, retryAfterMs, cause }: Circumstances = {},
  ) {
    super(message, cause === undefined ? undefined : { cause });
    this.status = status;
    this.details = details;
    this.requestId = requestId;
    this.retryAfterMs = retryAfterMs;
  }
}

/** Unlike instanceof, this holds in a program that loads both the ESM and the CommonJS build. */
export function isRecalledError(value: unknown): value is RecalledError {
  return value instanceof Error && value.name === "RecalledError";
}

export function invalid(field: string, problem: string): RecalledError {
  return new RecalledError("VALIDATION_ERROR", `${field} ${problem}`, { details: { field } });
}

/** Leaves a RecalledError as it is, and makes one of anything else that was thrown. */
export function wrap(cause: unknown, code: RecalledErrorCode, context: string): RecalledError {
  if (isRecalledError(cause)) return cause;
  // fetch says only "fetch failed", and keeps the reason one level down.
  const reason = cause instanceof Error ? (cause.cause instanceof Error && cause.cause.message) || cause.message : "";
  return new RecalledError(code, reason ? `${context}: ${reason}` : context, { cause });
}

/** The longest delay that setTimeout honours. */
export const MAX_DELAY_MS = 2 ** 31 - 1;

export function inRange(field: string, value: number, least: number, most = MAX_DELAY_MS): number {
  if (typeof value === "number" && value >= least && value <= most) return value;
  throw invalid(field, `must be a number from ${least} to ${most}`);
}
