import { createElement } from "react";
import { type AuditEvent, Recalled } from "recalled-client";
import { RecalledFeed } from "recalled-client/react";

const client = new Recalled({ baseUrl: "http://127.0.0.1", apiKey: "key" });
export const event: AuditEvent = await client.events.create({ action: "typed" });
export const feed = createElement(RecalledFeed, { baseUrl: "/", onEventClick: ({ seq }) => seq.toFixed() });

// @ts-expect-error An event needs an action.
client.events.emit({});
// @ts-expect-error There is no such label.
createElement(RecalledFeed, { baseUrl: "/", labels: { nonsense: "" } });
