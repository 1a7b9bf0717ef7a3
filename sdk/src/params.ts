import type { Severity } from "../../widget/event.js";
import { invalid } from "./errors.js";

export interface EventFilter {
  /** A substring, in any case, of the action or of the actor's name, email or id. */
  q?: string;
  organization?: string;
  actorId?: string;
  actorType?: string;
  actorEmail?: string;
  /** What this user did, and the events whose `metadata.triggered_by_user` names them. */
  onBehalfOf?: string;
  action?: string;
  actions?: string[];
  actionsExclude?: string[];
  targetType?: string;
  targetId?: string;
  severity?: Severity | Severity[];
  category?: string;
  environment?: string | string[];
  ipAddress?: string;
  /** Inclusive, as is `dateTo`. A bare date covers its whole UTC day. */
  dateFrom?: string | Date;
  dateTo?: string | Date;
  /** A substring of the description or of a target's id. */
  text?: string;
  /** Wanted values by dotted path. */
  metadata?: Record<string, string | number | bigint | boolean>;
  /** A JSON Logic rule over the event as read. */
  filter?: Record<string, unknown>;
  order?: "asc" | "desc";
  /** Lists the events after this `seq` in the order of recording, so that a poller misses none. */
  afterSeq?: number;
}

export interface ListEventsParams extends EventFilter {
  limit?: number;
  cursor?: string | null;
  includeTotal?: boolean;
}

export interface SearchEventsParams extends ListEventsParams {
  q: string;
}

export function timeText(field: string, time: string | Date): string {
  if (!(time instanceof Date)) return time;
  if (Number.isNaN(time.getTime())) throw invalid(field, "is an invalid Date");
  return time.toISOString();
}

/** Every name is passed on, so that the server refuses a misspelt filter instead of answering without it. */
export function withQuery(path: string, params: object): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(params)) {
    if (value === undefined || value === null) continue;
    if (name === "metadata") {
      for (const [key, wanted] of Object.entries(value)) query.set(`metadata.${key}`, String(wanted));
    } else if (name === "filter") query.set(name, JSON.stringify(value));
    else query.set(name, String(timeText(name, value)));
  }
  return query.size > 0 ? `${path}?${query}` : path;
}

/** Leaving the organization out covers every tenant, so one that is named but unset is taken for a mistake. */
export function checkOrganization(params: { organization?: string }): void {
  if ("organization" in params && !params.organization) {
    throw invalid("organization", "is empty; leave it out to cover every one");
  }
}

/** An id as one step of a path. URLs cannot carry "." or "..", however they are escaped. */
export function segment(field: string, id: string): string {
  if (/^\.{0,2}$/.test(id ?? "")) throw invalid(field, 'must not be empty, "." or ".."');
  return encodeURIComponent(id);
}
