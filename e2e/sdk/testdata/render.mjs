import { createRequire } from "node:module";
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import * as imported from "recalled-client/react";

for (const { RecalledFeed } of [imported, createRequire(import.meta.url)("recalled-client/react")]) {
  console.log(renderToString(createElement(RecalledFeed, { baseUrl: "/audit", tokenUrl: "/token" })));
}
