// Checks the receipt's proof in the browser. It can turn the server's green verdict red, but never the reverse.
import { type Receipt, verifyReceipt } from "../../sdk/src/receipt.js";

/** WebCrypto is closed to pages served over plain HTTP, and older browsers lack Ed25519. */
async function canCheck(): Promise<boolean> {
  try {
    await crypto.subtle.generateKey("Ed25519", false, ["sign", "verify"]);
    return true;
  } catch {
    return false;
  }
}

async function recheck(page: HTMLElement): Promise<string> {
  if (!(await canCheck())) return "The server. This browser cannot check the signature itself here.";
  const receipt: Receipt = JSON.parse(page.dataset.receipt ?? "");
  const keys: { key: string }[] = JSON.parse(page.dataset.keys ?? "");
  try {
    await verifyReceipt(
      receipt,
      keys.map(({ key }) => key),
    );
    return "The server, and your browser, which recomputed the hash and checked the chain and the signature itself.";
  } catch (error) {
    document.getElementById("genuine")?.remove();
    document.getElementById("tampered")?.removeAttribute("hidden");
    return `Your browser, which found that ${error instanceof Error ? error.message : "the receipt is not valid"}.`;
  }
}

const page = document.getElementById("receipt");
const status = document.getElementById("recheck");
if (page && status) {
  void recheck(page).then((finding) => {
    status.textContent = finding;
  });
}
