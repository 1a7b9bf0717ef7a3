/** Says so when a background request cannot reach the server, so that a silent live tail is not taken for a quiet log. */
export function watchConnection(): void {
  const notice = document.getElementById("offline");
  if (!notice) return;
  const stopProgress = () => document.querySelector("[data-verifying]")?.remove();
  document.addEventListener("htmx:error", (event) => {
    // fetch fails with a TypeError; a request that a newer one replaced fails otherwise.
    if ((event as CustomEvent<{ error?: unknown }>).detail.error instanceof TypeError) notice.hidden = false;
  });
  document.addEventListener("htmx:after:request", () => {
    notice.hidden = true;
  });
  document.getElementById("verify")?.addEventListener("htmx:response:error", stopProgress);
}
