import { detailOf } from "./detail.js";
import { button, h, icon } from "./dom.js";
import type { AuditEvent } from "./event.js";
import type { Labels, Wording } from "./labels.js";

/** One event: a button that sums it up and opens its detail. */
export class Row {
  readonly summary: HTMLButtonElement;
  readonly element: HTMLLIElement;
  #isOpen = false;

  /** `mayToggle` hears of each click, and may refuse it. */
  constructor(
    private event: AuditEvent,
    private wording: Wording,
    mayToggle: (event: AuditEvent) => boolean,
  ) {
    this.summary = button("summary", () => mayToggle(this.event) && this.open(!this.#isOpen));
    this.element = h("li", { part: "row" }, this.summary);
    this.#draw();
  }

  /** Redraws only for an erasure or a new language, so that a refresh leaves selected text alone. */
  update(event: AuditEvent, wording: Wording): void {
    if (wording === this.wording && JSON.stringify(event) === JSON.stringify(this.event)) return;
    [this.event, this.wording] = [event, wording];
    this.#draw();
  }

  open(isOpen: boolean): void {
    this.#isOpen = isOpen;
    this.summary.ariaExpanded = String(isOpen);
    this.summary.nextElementSibling?.remove();
    if (isOpen) this.element.append(detailOf(this.event, this.wording));
  }

  #draw(): void {
    this.summary.replaceChildren(...summaryOf(this.event, this.wording));
    this.open(this.#isOpen);
  }
}

function actorName({ actor, anonymizedAt }: AuditEvent, labels: Labels): string {
  if (anonymizedAt && actor.id === "[deleted]") return labels.erasedActor;
  return actor.name ?? actor.email ?? actor.id ?? actor.type ?? labels.noActor;
}

function initialsOf(name: string): string {
  const letters = name.replace(/@.*/s, "").match(/(?<![\p{L}\p{M}])\p{L}/gu) ?? ["·"];
  return letters.slice(0, 2).join("").toUpperCase();
}

function summaryOf(event: AuditEvent, { labels, day, time }: Wording): Node[] {
  const name = actorName(event, labels);
  const date = new Date(event.occurredAt);
  const targets = event.targets?.map((target) => target.name ?? `${target.type} ${target.id}`).join(", ");
  const context = event.description ?? targets;
  const level = event.severity;
  const headline = h(
    "span",
    { class: "headline" },
    h("bdi", { part: "actor" }, name),
    h("bdi", { part: "action" }, event.action),
    level !== "INFO" && h("span", { part: `severity ${level.toLowerCase()}` }, labels[level]),
  );
  return [
    h("span", { part: "avatar", "aria-hidden": "true", "data-initials": initialsOf(name) }),
    h("span", { class: "what" }, headline, context && h("bdi", { part: "context" }, context)),
    h(
      "time",
      { part: "time", datetime: event.occurredAt },
      h("span", {}, day.format(date)),
      h("span", {}, time.format(date)),
    ),
    icon("chevron"),
  ];
}
