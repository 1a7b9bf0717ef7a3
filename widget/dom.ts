type Child = Node | string | null | undefined | false;

/** Makes an element. Strings become text nodes: nothing in the widget is ever parsed as HTML. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children) if (child) element.append(child);
  return element;
}

export function button(part: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = h("button", { type: "button", part }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

const ICONS = {
  search: "M7 12A5 5 0 1 0 7 2a5 5 0 0 0 0 10zm7 2-3.5-3.5",
  filter: "M2 4h12M4.5 8h7M6.5 12h3",
  refresh: "M13.5 9a5.6 5.6 0 1 1-1.5-5l1.5 1.5m0-3.5v3.5H10",
  chevron: "m6 4 4 4-4 4",
};

export function icon(name: keyof typeof ICONS): SVGElement {
  const namespace = "http://www.w3.org/2000/svg";
  const [svg, path] = [document.createElementNS(namespace, "svg"), document.createElementNS(namespace, "path")];
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

/** Gives `parent` these children without moving those that it has, since a moved node loses focus. */
export function arrange(parent: Element, children: Element[]): void {
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

/** Leaves equal text alone, which a screen reader would announce again. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** The nearest element, from `element` outwards, that scrolls; null where only the page does. */
function scrollerOf(element: Element | null): Element | null {
  if (!element || element === document.documentElement) return null;
  if (element.scrollHeight > element.clientHeight && /auto|scroll/.test(getComputedStyle(element).overflowY)) {
    return element;
  }
  const parent = element.parentNode;
  return scrollerOf(parent instanceof ShadowRoot ? parent.host : element.parentElement);
}

/** Changes a list while its topmost visible item stays put. Not every browser anchors scrolling by itself. */
export function keepingPlace(list: Element, change: () => void): void {
  const scroller = scrollerOf(list);
  const edge = Math.max(0, scroller?.getBoundingClientRect().top ?? 0);
  const topOf = (item: Element) => item.getBoundingClientRect().top;
  const items = [...list.children];
  const anchor = items.find((item) => topOf(item) >= edge) ?? items.at(-1);
  const top = anchor ? topOf(anchor) : 0;
  const isAtStart = !items[0] || topOf(items[0]) >= edge;
  change();
  if (!isAtStart && anchor?.isConnected)
    (scroller ?? window).scrollBy({ top: topOf(anchor) - top, behavior: "instant" });
}
