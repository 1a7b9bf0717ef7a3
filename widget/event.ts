// The event as read. The npm package shares this file.
import { members } from "./json.js";

export const SEVERITIES = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"] as const;

export type Severity = (typeof SEVERITIES)[number];

export interface AuditEvent {
  id: string;
  projectId: string;
  seq: number;
  environment: string;
  organization: string | null;
  action: string;
  actor: { type: string | null; id: string | null; name: string | null; email: string | null };
  targets: { type: string; id: string; name: string | null }[] | null;
  metadata: Record<string, unknown> | null;
  /** The metadata as stored, with the digits and key order that parsing loses. */
  metadataText: string | null;
  description: string | null;
  severity: Severity;
  category: string | null;
  ipAddress: string | null;
  userAgent: string | null;
  idempotencyKey: string | null;
  doNotForward: boolean;
  occurredAt: string;
  recordedAt: string;
  hash: string;
  prevHash: string | null;
  signature: string;
  anonymizedAt: string | null;
}

/** A page may be short, or empty, and still have a cursor. */
export interface Page {
  data: AuditEvent[];
  nextCursor: string | null;
  total?: number;
  totalIsExact?: boolean;
}

export function parseEvent(json: string): AuditEvent {
  const event: AuditEvent = JSON.parse(json);
  return { ...event, metadataText: (event.metadata && members(json).get("metadata")) ?? null };
}

export function parsePage(json: string): Page {
  const page: Page = JSON.parse(json);
  if (!Array.isArray(page.data)) throw new SyntaxError("the reply holds no list of events");
  return { ...page, data: [...members(members(json).get("data")).values()].map(parseEvent) };
}
