/** The nearest element around an event's target that matches the selector. */
export function closest(event: Event, selector: string): HTMLElement | null {
  return event.target instanceof Element ? event.target.closest<HTMLElement>(selector) : null;
}

/** The clipboard is closed to pages served over plain HTTP; there the text is selected instead. */
async function copy(button: HTMLElement): Promise<void> {
  const code = button.previousElementSibling;
  if (!code) return;
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
    button.textContent = "Copied";
  } catch {
    getSelection()?.selectAllChildren(code);
    button.textContent = "Selected";
  }
  setTimeout(() => {
    button.textContent = "Copy";
  }, 2000);
}

function closeMenus(except: HTMLElement | null): void {
  for (const menu of document.querySelectorAll<HTMLDetailsElement>("details.menu[open]")) {
    menu.open = menu === except;
  }
}

export function enableControls(): void {
  document.addEventListener("click", (event) => {
    const copyButton = closest(event, "[data-copy]");
    if (copyButton) void copy(copyButton);
    if (closest(event, "[data-print]")) print();
    closeMenus(closest(event, "details.menu"));
  });
  document.addEventListener("submit", () => closeMenus(null));
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") closeMenus(null);
  });
  document.addEventListener("change", (event) => {
    const form = closest(event, "form[data-autosubmit]");
    if (form instanceof HTMLFormElement) form.requestSubmit();
  });
}
