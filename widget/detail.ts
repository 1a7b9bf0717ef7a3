import { type Change, changesIn } from "./diff.js";
import { h } from "./dom.js";
import type { AuditEvent } from "./event.js";
import { indent } from "./json.js";
import type { Labels, Wording } from "./labels.js";

/** What an expanded row shows. */
export function detailOf(event: AuditEvent, wording: Wording): HTMLElement {
  const { labels } = wording;
  const metadata = event.metadataText;
  const changes = metadata ? changesIn(metadata) : [];
  return h(
    "div",
    { part: "detail" },
    changes.length > 0 && diffOf(changes, labels),
    h(
      "dl",
      {},
      ...factsOf(event, wording).flatMap(([name, text]) => (text ? fact(labels[name], text) : [])),
      ...(metadata ? fact(labels.metadata, h("pre", { part: "metadata" }, indent(metadata))) : []),
    ),
  );
}

const fact = (name: string, value: Node | string) => [h("dt", {}, name), h("dd", {}, value)];

/** Each text is isolated, so that a right-to-left one cannot reorder its neighbours. */
function listed(...texts: (string | null)[]): HTMLElement | null {
  const items = texts.flatMap((text) => (text ? [" · ", h("bdi", {}, text)] : []));
  return items.length > 0 ? h("div", {}, ...items.slice(1)) : null;
}

function factsOf(event: AuditEvent, { labels, moment }: Wording): [keyof Labels, Node | string | null][] {
  const { actor, targets } = event;
  const when = (time: string | null) => time && moment.format(new Date(time));
  const [occurred, recorded] = [when(event.occurredAt), when(event.recordedAt)];
  return [
    ["action", event.action],
    ["description", event.description],
    ["actor", listed(actor.name, actor.email, actor.id, actor.type)],
    ["targets", targets && h("div", {}, ...targets.map((target) => listed(target.name, target.type, target.id)))],
    ["occurredAt", occurred],
    ["recordedAt", recorded === occurred ? null : recorded],
    ["anonymizedAt", when(event.anonymizedAt)],
    ["severity", labels[event.severity]],
    ["category", event.category],
    ["organization", event.organization],
    ["environment", event.environment],
    ["ipAddress", event.ipAddress],
    ["userAgent", event.userAgent],
    ["id", event.id],
  ];
}

function diffOf(changes: Change[], labels: Labels): HTMLElement {
  const headings = [labels.field, labels.before, labels.after].map((text) => h("th", { scope: "col" }, text));
  const cell = (tag: "del" | "ins", json: string | undefined) => h("td", {}, json ? h(tag, {}, json) : "—");
  const rows = changes.map(({ path, before, after }) =>
    h("tr", {}, h("th", { scope: "row" }, path || "—"), cell("del", before), cell("ins", after)),
  );
  return h("table", { part: "diff" }, h("thead", {}, h("tr", {}, ...headings)), h("tbody", {}, ...rows));
}
