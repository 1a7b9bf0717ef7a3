import { arrange, button, h, setText } from "./dom.js";
import type { AuditEvent } from "./event.js";
import type { Feed, Load } from "./feed.js";
import { type Labels, type Wording, wordingFor } from "./labels.js";
import { List } from "./list.js";
import detailStyles from "./styles/detail.css" with { type: "text" };
import frameStyles from "./styles/frame.css" with { type: "text" };
import rowStyles from "./styles/row.css" with { type: "text" };
import toolbarStyles from "./styles/toolbar.css" with { type: "text" };
import { Toolbar } from "./toolbar.js";

interface Actions {
  load(load: Load): void;
  mayToggle(event: AuditEvent): boolean;
}

// A constructed sheet needs no style-src in the page's Content-Security-Policy.
const sheet = new CSSStyleSheet();
sheet.replaceSync(frameStyles + toolbarStyles + rowStyles + detailStyles);

/** Draws a feed into a shadow root. */
export class View {
  readonly toolbar: Toolbar;
  readonly #list: List;
  readonly #frame = h("div", { part: "frame", role: "group" });
  readonly #skeleton = h("div", { part: "loading" }, h("i"), h("i"), h("i"));
  readonly #empty = h("p", { part: "empty" });
  readonly #problem = h("strong");
  readonly #cause = h("span", { lang: "en" });
  readonly #retry: HTMLButtonElement;
  readonly #error: HTMLElement;
  readonly #status = h("span", { part: "status", role: "status" });
  readonly #more: HTMLButtonElement;
  readonly #footer: HTMLElement;
  #wording: Wording = wordingFor("en", {});

  constructor(
    private readonly root: ShadowRoot,
    private readonly feed: Feed,
    { load, mayToggle }: Actions,
  ) {
    this.toolbar = new Toolbar({ change: () => load("reload"), refresh: () => load("refresh") });
    this.#list = new List(mayToggle);
    this.#more = button("button more", () => load("more"));
    this.#retry = button("button retry", () => load(feed.failure?.load ?? "reload"));
    this.#error = h("div", { part: "failure" }, h("p", { role: "alert" }, this.#problem, this.#cause), this.#retry);
    this.#footer = h("div", { part: "footer" }, this.#status, this.#more);
    root.adoptedStyleSheets = [sheet];
    root.append(this.#frame);
  }

  relabel(wording: Wording, isActorFixed: boolean): void {
    this.#wording = wording;
    this.#frame.ariaLabel = wording.labels.title;
    setText(this.#retry, wording.labels.retry);
    setText(this.#more, wording.labels.loadMore);
    this.toolbar.draw(wording.labels, isActorFixed);
  }

  /** `added` are the events that a load has just brought. */
  draw(hasToken: boolean, added: AuditEvent[] = []): void {
    const { events, cursor, loading, failure } = this.feed;
    const { labels } = this.#wording;
    const focused = this.root.activeElement;
    this.#frame.dataset.loading = loading ?? "";
    this.#list.show(events, this.#wording);
    this.toolbar.suggestFrom(added);
    this.#more.hidden = !cursor;
    this.#footer.classList.toggle("unseen", events.length === 0 && !cursor);
    setText(this.#empty, labels[hasToken ? this.#whyEmpty() : "waiting"]);
    setText(this.#problem, failure?.error.status === 401 ? labels.denied : labels.error);
    setText(this.#cause, failure?.error.message ?? "");
    const count = labels.shown.replace("{count}", String(events.length));
    setText(this.#status, loading && loading !== "refresh" ? labels.loading : count);
    arrange(this.#frame, [this.toolbar.element, ...this.#body(), this.#footer]);
    if (focused) this.#passFocus(focused, added[0]);
  }

  #whyEmpty(): keyof Labels {
    return this.toolbar.isFiltering || this.feed.cursor ? "noMatch" : "empty";
  }

  /** An error goes next to the button that led to it. */
  #body(): Element[] {
    const { events, loading, failure } = this.feed;
    const list = this.#list.element;
    if (events.length === 0)
      return [failure ? this.#error : loading && loading !== "refresh" ? this.#skeleton : this.#empty];
    if (!failure) return [list];
    return failure.load === "more" ? [list, this.#error] : [this.#error, list];
  }

  /** Takes the keyboard from "Load more" to the first new row, and never leaves it on something that has gone. */
  #passFocus(focused: Element, firstAdded: AuditEvent | undefined): void {
    const isGone = !focused.isConnected || (focused === this.#more && !this.feed.cursor);
    const isPaging = focused === this.#more && firstAdded && firstAdded !== this.feed.events[0];
    if (firstAdded && (isGone || isPaging)) this.#list.focus(firstAdded);
    else if (isGone) this.toolbar.focus();
  }
}
