import { arrange, h, keepingPlace } from "./dom.js";
import type { AuditEvent } from "./event.js";
import type { Wording } from "./labels.js";
import { Row } from "./row.js";

/** The rows. One that stays through an update keeps its element, and so its focus and its open detail. */
export class List {
  readonly element = h("ul", { part: "list" });
  #rows = new Map<string, Row>();

  constructor(private readonly mayToggle: (event: AuditEvent) => boolean) {
    this.element.addEventListener("keydown", (press) => this.#onKey(press));
  }

  show(events: AuditEvent[], wording: Wording): void {
    keepingPlace(this.element, () => {
      const rows = new Map<string, Row>();
      for (const event of events) {
        const kept = this.#rows.get(event.id);
        kept?.update(event, wording);
        rows.set(event.id, kept ?? new Row(event, wording, this.mayToggle));
      }
      this.#rows = rows;
      arrange(
        this.element,
        [...rows.values()].map((row) => row.element),
      );
    });
  }

  focus(event: AuditEvent): void {
    this.#rows.get(event.id)?.summary.focus();
  }

  #onKey(press: KeyboardEvent): void {
    const rows = [...this.#rows.values()];
    const at = rows.findIndex((row) => row.summary === press.target);
    const row = rows[at];
    if (!row || press.altKey || press.ctrlKey || press.metaKey || press.shiftKey) return;
    const moves: Record<string, number> = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: rows.length - 1 };
    const next = rows[moves[press.key] ?? -1];
    if (next) next.summary.focus();
    else if (press.key === "Escape" && row.summary.ariaExpanded === "true") row.open(false);
    else return;
    press.preventDefault();
  }
}
