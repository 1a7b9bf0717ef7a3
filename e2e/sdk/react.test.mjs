import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { newestFirst, newTenant, part, server, settles, shows, steps, visit } from "../widget/harness.mjs";

const BODY = '<div id="app"></div><script src="/app.js"></script>';
const app = { "/app.js": () => readFile(process.env.PAGE_SCRIPT, "utf8") };

test("the published React feed pages and searches with only baseUrl changed", async (t) => {
  const tenant = newTenant();
  const all = newestFirst(await tenant.record(...steps(7)));
  const policy = `default-src 'self' ${server}; style-src 'unsafe-inline'`;
  const page = await visit(t, BODY, { routes: app, policy });
  const props = { baseUrl: `${server}/v1`, embedToken: (await tenant.mint()).token, pageSize: 3 };
  await page.evaluate((props) => showPublished(props), props);
  const actions = () => page.locator(".rcld-action").allTextContents();
  for (const count of [3, 6]) {
    await settles(actions, all.slice(0, count));
    await page.getByRole("button", { name: "Load more" }).click();
  }
  await settles(actions, all);
  await page.locator(".rcld-search").fill("élodie");
  await settles(actions, ["step.4", "step.1"]);
});

test("our React feed pages and searches, and a new render keeps its list", async (t) => {
  const tenant = newTenant();
  const all = newestFirst(await tenant.record(...steps(5)));
  const page = await visit(t, BODY, { routes: { ...app, "/token": () => tenant.mint() } });
  const show = (props) => page.evaluate((props) => showOurs(props), { baseUrl: server, pageSize: 3, ...props });
  await show({ name: "first", labels: { loadMore: "Older" } });
  await page.getByRole("button", { name: "Older" }).click();
  await shows(page, all);

  await show({ name: "second", locale: "fr" });
  await page.getByText("Filtres", { exact: true }).waitFor();
  await part(page, "summary").last().click();
  await part(page, "search").fill("élodie");
  await shows(page, ["step.4", "step.1"]);
  const wanted = ["first loaded 3", "first loaded 5", "second clicked step.0", "second loaded 2"];
  assert.deepEqual(await page.evaluate(() => calls), wanted);

  await show({ name: "third", pageSize: 0 });
  await settles(() => page.evaluate(() => calls.at(-1)), "third failed CONFIGURATION_ERROR");
});
