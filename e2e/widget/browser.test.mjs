// One process, so that these share one Chromium.
import "./access.mjs";
import "./options.mjs";
import "./tokens.mjs";
