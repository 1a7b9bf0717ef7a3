// Everything here is an improvement: each page works without it.
import { watchConnection } from "./scripts/connection";
import { enableControls } from "./scripts/controls";
import { enableFeed } from "./scripts/feed";
import { localizeTimes, offerLocalZone } from "./scripts/times";

localizeTimes();
offerLocalZone();
enableControls();
enableFeed();
watchConnection();
document.addEventListener("htmx:after:swap", localizeTimes);
