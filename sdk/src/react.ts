"use client";

import {
  type CSSProperties,
  createElement,
  type ReactElement,
  useEffect,
  useInsertionEffect,
  useRef,
  useState,
} from "react";
import type { RecalledFeedElement } from "../../widget/element.js";
import type { FeedError } from "../../widget/error.js";
import type { AuditEvent } from "../../widget/event.js";
import type { Labels } from "../../widget/labels.js";
import type { TokenSource } from "../../widget/tokens.js";

export type { FeedError, Labels, TokenSource };

export interface RecalledFeedProps {
  /** The server's origin, with or without /v1. */
  baseUrl: string;
  /** A fixed token. With `tokenUrl` or `getToken` instead, the feed renews its own. */
  embedToken?: string;
  tokenUrl?: string;
  /** May be an inline function: the latest is called. Change the component's `key` to start over for another tenant. */
  getToken?: TokenSource;
  theme?: "light" | "dark" | "auto";
  locale?: string;
  labels?: Partial<Labels>;
  pageSize?: number;
  /** Rounded up to whole seconds; 0 means never. */
  refreshIntervalMs?: number;
  actorId?: string;
  targetType?: string;
  targetId?: string;
  organization?: string;
  environment?: string;
  className?: string;
  style?: CSSProperties;
  onEventClick?: (event: AuditEvent) => void;
  /** Called after each load, with all the events on show. */
  onLoad?: (events: AuditEvent[]) => void;
  onError?: (error: FeedError) => void;
}

function attributesOf(props: RecalledFeedProps) {
  return {
    "base-url": props.baseUrl,
    token: props.embedToken,
    "token-url": props.tokenUrl,
    theme: props.theme,
    lang: props.locale,
    "page-size": props.pageSize,
    "refresh-seconds": props.refreshIntervalMs && Math.ceil(props.refreshIntervalMs / 1000),
    "actor-id": props.actorId,
    "target-type": props.targetType,
    "target-id": props.targetId,
    organization: props.organization,
    environment: props.environment,
    // React 18 does not turn className into class on a custom element.
    class: props.className,
    style: props.style,
  };
}

/** Passes the element's events to the latest props, and returns the function that stops. */
function listen(feed: HTMLElement, latest: { current: RecalledFeedProps }): () => void {
  const stop = new AbortController();
  const on = <Detail>(type: string, handle: (detail: Detail) => void) =>
    feed.addEventListener(type, (event) => handle((event as CustomEvent<Detail>).detail), { signal: stop.signal });
  on<{ event: AuditEvent }>("recalled-click", ({ event }) => latest.current.onEventClick?.(event));
  on<{ events: AuditEvent[] }>("recalled-load", ({ events }) => latest.current.onLoad?.(events));
  on<{ error: FeedError }>("recalled-error", ({ error }) => latest.current.onError?.(error));
  return () => stop.abort();
}

/** The `<recalled-feed>` element, which this package carries: the page needs no script tag. */
export function RecalledFeed(props: RecalledFeedProps): ReactElement {
  const [feed, setFeed] = useState<RecalledFeedElement | null>(null);
  const latest = useRef(props);
  const hasSource = props.getToken !== undefined;

  // This runs before the element can react to its new attributes.
  useInsertionEffect(() => {
    latest.current = props;
  });
  useEffect(() => {
    if (feed) feed.labels = props.labels;
  });
  useEffect(() => {
    if (feed) feed.getToken = hasSource ? () => latest.current.getToken?.() ?? "" : undefined;
  }, [feed, hasSource]);
  useEffect(() => {
    if (!feed) return;
    // Loaded here because a server that renders this component has no HTMLElement.
    import("../../widget/element.js").then(({ defineFeed }) => defineFeed());
    return listen(feed, latest);
  }, [feed]);

  return createElement("recalled-feed", { ...attributesOf(props), ref: setFeed });
}
