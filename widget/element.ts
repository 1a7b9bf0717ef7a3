import { fetchPage, type Query } from "./api.js";
import type { AuditEvent } from "./event.js";
import { Feed, type Load } from "./feed.js";
import { type Labels, wordingFor } from "./labels.js";
import { sourceAt, type TokenSource, Tokens } from "./tokens.js";
import { View } from "./view.js";

const TAG = "recalled-feed";
/** Attributes that become the query parameter of the same name. */
const FIXED_FILTERS = ["actor-id", "target-type", "target-id", "organization", "environment"];

let defaultBaseUrl = "";

/** Registers the element, once. `baseUrl` is the server of feeds that name none. */
export function defineFeed(baseUrl = ""): void {
  if (customElements.get(TAG)) return;
  defaultBaseUrl = baseUrl;
  customElements.define(TAG, RecalledFeedElement);
}

export class RecalledFeedElement extends HTMLElement {
  static observedAttributes = [
    "token",
    "token-url",
    "base-url",
    "lang",
    "page-size",
    "refresh-seconds",
    ...FIXED_FILTERS,
  ];

  readonly #tokens = new Tokens(() => this.#restart());
  readonly #feed = new Feed({
    pageSize: () => this.#settings().pageSize,
    fetch: (query, signal) => fetchPage(this.#settings().baseUrl, this.#tokens, this.#narrow(query), signal),
    changed: (done) => this.#onChange(done),
  });
  readonly #view = new View(this.attachShadow({ mode: "open" }), this.#feed, {
    load: (load) => this.#load(load),
    mayToggle: (event) => this.#announce("click", { event }),
  });
  #labels: Partial<Labels> = {};
  #getToken: TokenSource | undefined;
  #isRestarting = false;
  #timer: number | undefined;

  get token(): string {
    return this.#text("token");
  }

  set token(token: string | undefined) {
    this.setAttribute("token", token ?? "");
  }

  /** Called whenever a new token is needed. It wins over `token-url`. */
  get getToken(): TokenSource | undefined {
    return this.#getToken;
  }

  set getToken(source: TokenSource | undefined) {
    if (source === this.#getToken) return;
    this.#getToken = source;
    this.#changeSource();
  }

  get labels(): Partial<Labels> {
    return this.#labels;
  }

  set labels(labels: Partial<Labels> | undefined) {
    if (JSON.stringify(labels ?? {}) === JSON.stringify(this.#labels)) return;
    this.#labels = { ...labels };
    this.#relabel();
  }

  /** Brings the list up to date and keeps the reader's place. It never rejects: failures are `recalled-error` events. */
  refresh(): Promise<void> {
    return this.#load("refresh");
  }

  connectedCallback(): void {
    // A property set before the element was defined hides its setter.
    for (const name of ["token", "getToken", "labels"] as const) {
      if (!Object.hasOwn(this, name)) continue;
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    this.#restart();
  }

  disconnectedCallback(): void {
    clearTimeout(this.#timer);
    this.#feed.cancel();
  }

  attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    if (old === value) return;
    if (name === "token") this.#changeToken();
    else if (name === "token-url") this.#changeSource();
    else if (name === "lang") this.#relabel();
    else this.#restart();
  }

  /** A token for the same events leaves the list as it is; for others, Tokens restarts it. */
  #changeToken(): void {
    this.#tokens.set({ token: this.token });
    if (!this.#tokens.available) this.#restart();
    else if (this.#feed.events.length === 0) this.#load("reload");
    else if (this.#feed.failure) this.#load(this.#feed.failure.load);
  }

  #changeSource(): void {
    const url = this.#text("token-url");
    this.#tokens.source = this.#getToken ?? (url ? sourceAt(url) : undefined);
    this.#tokens.set({ token: this.token });
    this.#restart();
  }

  /** Starts from nothing, once for all the attributes that a script sets together. */
  #restart(): void {
    clearTimeout(this.#timer);
    this.#feed.clear();
    if (this.#isRestarting) return;
    this.#isRestarting = true;
    queueMicrotask(() => {
      this.#view.toolbar.forgetSuggestions();
      this.#relabel();
      this.#isRestarting = false;
      this.#load("reload");
    });
  }

  #relabel(): void {
    const language = this.closest("[lang]")?.getAttribute("lang") || navigator.language;
    this.#view.relabel(wordingFor(language, this.#labels), this.#text("actor-id") !== "");
    this.#view.draw(this.#tokens.available);
  }

  async #load(load: Load): Promise<void> {
    if (!this.isConnected || this.#isRestarting || !this.#tokens.available) return;
    // During a reload the rows on show answer the old filters, so nothing may build on them.
    await this.#feed.load(this.#feed.loading === "reload" ? "reload" : load);
  }

  #onChange(done?: { load: Load; added: AuditEvent[] }): void {
    const { events, cursor, failure } = this.#feed;
    this.#view.draw(true, done?.added);
    if (!done) return;
    this.#scheduleRefresh();
    if (failure) this.#announce("error", { error: failure.error });
    else this.#announce("load", { events, added: done.added, hasMore: cursor !== null });
  }

  #scheduleRefresh(): void {
    clearTimeout(this.#timer);
    if (this.#feed.failure?.error.code === "CONFIGURATION_ERROR") return;
    const seconds = this.#settings().refreshSeconds;
    const tick = () => (document.hidden || this.#feed.loading ? this.#scheduleRefresh() : this.refresh());
    if (seconds > 0) this.#timer = window.setTimeout(tick, seconds * 1000);
  }

  #narrow(query: Query): Query {
    const fixed = FIXED_FILTERS.filter((name) => this.#text(name)).map((name) => [
      name.replace("-", "_"),
      this.#text(name),
    ]);
    return { ...this.#view.toolbar.query, ...query, ...Object.fromEntries(fixed) };
  }

  /** Throws on an attribute that is not valid, which the feed then shows as its error. */
  #settings(): { baseUrl: string; pageSize: number; refreshSeconds: number } {
    const baseUrl = this.#text("base-url") || defaultBaseUrl;
    if (!baseUrl) throw new Error("base-url must name the server");
    return {
      baseUrl,
      pageSize: this.#number("page-size", 1, 1000) ?? 25,
      refreshSeconds: this.#number("refresh-seconds", 0, 86_400) ?? 0,
    };
  }

  #text(name: string): string {
    return this.getAttribute(name) ?? "";
  }

  #number(name: string, least: number, most: number): number | undefined {
    const text = this.#text(name);
    if (!text) return undefined;
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most) {
      throw new Error(`${name} must be a whole number from ${least} to ${most}`);
    }
    return Number(text);
  }

  /** Reports whether no listener called preventDefault. */
  #announce(type: string, detail: object): boolean {
    return this.dispatchEvent(
      new CustomEvent(`recalled-${type}`, { detail, bubbles: true, composed: true, cancelable: true }),
    );
  }
}
