import type { Query } from "./api.js";
import { button, h, icon, setText } from "./dom.js";
import { type AuditEvent, SEVERITIES } from "./event.js";
import type { Labels } from "./labels.js";

const TYPING_PAUSE_MS = 250;
const MAX_SUGGESTIONS = 100;

const textInput = (attributes: Record<string, string>) =>
  h("input", { part: "input", maxlength: "255", autocomplete: "off", spellcheck: "false", ...attributes });
const dateInput = () => h("input", { part: "input", type: "date", max: "9998-12-31" });

/** An instant of a day in the reader's time zone. The server would take a bare date as UTC. */
function instant(day: string, time: string): string {
  const date = new Date(`${day}T${time}`);
  return date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999 ? date.toISOString() : "";
}

function suggest(list: HTMLDataListElement, value: string | null, label: string | null): void {
  if (!value || list.options.length >= MAX_SUGGESTIONS) return;
  if (![...list.options].some((option) => option.value === value)) list.append(h("option", { value }, label));
}

/** The search box and filters. Its inputs outlive a change of language, and so do their values. */
export class Toolbar {
  readonly element = h("div", { part: "toolbar" });
  readonly #search = textInput({ type: "search", part: "input search" });
  readonly #filters = {
    action: textInput({ list: "actions" }),
    actor: textInput({ list: "actors" }),
    severity: h("select", { part: "input" }),
    from: dateInput(),
    to: dateInput(),
  };
  readonly #actions = h("datalist", { id: "actions" });
  readonly #actors = h("datalist", { id: "actors" });
  readonly #panel = h("div", { part: "filters", id: "filters", hidden: "" });
  readonly #count = h("b");
  #applied: Query = {};
  #typing: number | undefined;

  constructor(private readonly on: { change(): void; refresh(): void }) {
    this.element.addEventListener("input", () => {
      clearTimeout(this.#typing);
      this.#typing = window.setTimeout(() => this.#apply(), TYPING_PAUSE_MS);
    });
    this.element.addEventListener("keydown", (press) => {
      if (press.key === "Enter" && press.target instanceof HTMLInputElement) this.#apply();
    });
  }

  /** What the reader has asked for. It does not follow each keystroke, so that all pages of a list share it. */
  get query(): Query {
    return this.#applied;
  }

  get isFiltering(): boolean {
    return Object.keys(this.#applied).length > 0;
  }

  draw(labels: Labels, isActorFixed: boolean): void {
    const { actor, severity } = this.#filters;
    const chosen = severity.value;
    const levels = SEVERITIES.map((value) => h("option", { value }, labels[value]));
    severity.replaceChildren(h("option", { value: "" }, labels.anySeverity), ...levels);
    severity.value = chosen;
    actor.placeholder = labels.actorHint;
    if (isActorFixed) actor.value = "";
    const names = (["action", "actor", "from", "to", "severity"] as const).filter(
      (n) => n !== "actor" || !isActorFixed,
    );
    this.#panel.replaceChildren(
      ...names.map((name) =>
        h("div", {}, h("label", { for: name }, labels[name]), Object.assign(this.#filters[name], { id: name })),
      ),
      button("button clear", () => this.clear(), labels.clear),
    );
    this.element.replaceChildren(this.#bar(labels), this.#panel, this.#actions, this.#actors);
    this.#apply();
  }

  clear(): void {
    for (const input of [this.#search, ...Object.values(this.#filters)]) input.value = "";
    this.#apply();
  }

  focus(): void {
    this.#search.focus({ preventScroll: true });
  }

  /** Offers the actions and actors seen so far: a token cannot list them. */
  suggestFrom(events: AuditEvent[]): void {
    for (const { action, actor } of events) {
      suggest(this.#actions, action, null);
      suggest(this.#actors, actor.id, actor.name ?? actor.email);
    }
  }

  forgetSuggestions(): void {
    this.#actions.replaceChildren();
    this.#actors.replaceChildren();
  }

  #bar(labels: Labels): HTMLElement {
    this.#search.placeholder = this.#search.ariaLabel = labels.search;
    const show = (isOpen: boolean) => {
      this.#panel.hidden = !isOpen;
      toggle.ariaExpanded = String(isOpen);
    };
    const caption = h("span", {}, labels.filters);
    const toggle = button(
      "button toggle",
      () => show(Boolean(this.#panel.hidden)),
      icon("filter"),
      caption,
      this.#count,
    );
    toggle.setAttribute("aria-controls", "filters");
    show(!this.#panel.hidden);
    const refresh = button("button refresh", this.on.refresh, icon("refresh"));
    refresh.title = refresh.ariaLabel = labels.refresh;
    return h("div", { class: "bar" }, icon("search"), this.#search, toggle, refresh);
  }

  #apply(): void {
    clearTimeout(this.#typing);
    const query = Object.fromEntries(Object.entries(this.#read()).filter(([, value]) => value));
    if (JSON.stringify(query) === JSON.stringify(this.#applied)) return;
    this.#applied = query;
    setText(this.#count, String(Object.keys(query).filter((name) => name !== "q").length || ""));
    this.on.change();
  }

  #read(): Query {
    const { action, actor, severity, from, to } = this.#filters;
    const who = actor.value.trim();
    // An id may hold an @ too.
    const isEmail = who.includes("@") && ![...this.#actors.options].some((option) => option.value === who);
    return {
      q: this.#search.value.trim(),
      action: action.value.trim(),
      [isEmail ? "actor_email" : "actor_id"]: who,
      severity: severity.value,
      date_from: instant(from.value, "00:00:00"),
      date_to: instant(to.value, "23:59:59.999").replace("Z", "999Z"),
    };
  }
}
