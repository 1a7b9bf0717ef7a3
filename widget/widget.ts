// The entry of /widget.js.
import { defineFeed } from "./element.js";

// A module script has no currentScript, so it is looked for by name.
const script = document.currentScript ?? document.querySelector('script[type=module][src*="/widget.js"]');

defineFeed(script instanceof HTMLScriptElement ? script.src.replace(/\/(static\/)?[^/?#]*([?#].*)?$/, "") : "");
