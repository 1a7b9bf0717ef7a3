import { closest } from "./controls";

/** A live tail that is left open keeps only this many rows. */
const maxLiveRows = 500;

class Feed {
  #current: HTMLElement | undefined;

  constructor(
    private readonly body: HTMLElement,
    private readonly drawer: HTMLElement,
  ) {}

  get #rows(): HTMLElement[] {
    return [...this.body.querySelectorAll<HTMLElement>(".event")];
  }

  #select(row: HTMLElement): void {
    this.#current?.classList.remove("current");
    this.#current = row;
    row.classList.add("current");
    row.querySelector("a")?.focus({ preventScroll: true });
    row.scrollIntoView({ block: "nearest" });
  }

  #inspect(row: HTMLElement): void {
    this.#select(row);
    row.dispatchEvent(new Event("inspect"));
  }

  #close(): void {
    if (!this.drawer.hasChildNodes()) return;
    this.drawer.replaceChildren();
    this.#current?.querySelector("a")?.focus();
  }

  /** Moving past the last row loads more. */
  #move(step: number): void {
    const rows = this.#rows;
    const row = rows[this.#current ? rows.indexOf(this.#current) + step : 0];
    if (!row) {
      if (step > 0) this.body.querySelector<HTMLElement>(".more a")?.click();
    } else if (this.drawer.hasChildNodes()) {
      this.#inspect(row);
    } else {
      this.#select(row);
    }
  }

  onClick(event: MouseEvent): void {
    const row = closest(event, ".event");
    if (closest(event, "[data-close]")) this.#close();
    if (row && !(event.metaKey || event.ctrlKey || event.shiftKey)) {
      event.preventDefault();
      this.#inspect(row);
    }
  }

  onKey(event: KeyboardEvent): void {
    if (event.metaKey || event.ctrlKey || event.altKey || closest(event, "input, select, textarea")) return;
    const arrows = closest(event, ".event") ? { ArrowDown: () => this.#move(1), ArrowUp: () => this.#move(-1) } : {};
    const actions: Record<string, (() => void) | undefined> = {
      ...arrows,
      j: () => this.#move(1),
      k: () => this.#move(-1),
      Escape: () => this.#close(),
      "/": () => document.querySelector<HTMLElement>("input[name=q]")?.focus(),
    };
    const action = actions[event.key];
    if (action) {
      event.preventDefault();
      action();
    }
  }

  onSwap(event: Event): void {
    if (this.drawer.hasChildNodes() && event.target === this.#current) {
      this.drawer.scrollTop = 0;
      this.drawer.focus();
    }
    if (this.body.querySelector("[data-tail]")) {
      for (const row of this.#rows.slice(maxLiveRows)) row.remove();
    }
  }
}

/** Adds the drawer and keyboard movement to the events page. */
export function enableFeed(): void {
  const body = document.getElementById("events");
  const drawer = document.getElementById("drawer");
  if (!body || !drawer) return;
  const feed = new Feed(body, drawer);
  document.addEventListener("click", (event) => feed.onClick(event));
  document.addEventListener("keydown", (event) => feed.onKey(event));
  document.addEventListener("htmx:after:swap", (event) => feed.onSwap(event));
}
