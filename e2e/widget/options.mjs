import assert from "node:assert/strict";
import { test } from "node:test";
import { embed, heard, newestFirst, newTenant, part, server, settles, shows, steps, visit } from "./harness.mjs";

const set = (page, attributes) =>
  page.locator("recalled-feed").evaluate((feed, attributes) => {
    for (const [name, value] of Object.entries(attributes)) feed.setAttribute(name, value);
  }, attributes);

test("attributes fix it to an actor or a target, and bad ones are named", async (t) => {
  const tenant = newTenant();
  await tenant.record(...steps(4), { action: "paid", targets: [{ type: "invoice", id: "a&b=1" }] });
  const page = await embed(t, `token="${(await tenant.mint()).token}" actor-id="user_0"`);
  await shows(page, ["step.3", "step.0"]);
  assert.equal(await page.locator("#actor").count(), 0);
  await set(page, { "actor-id": "", "target-type": "invoice", "target-id": "a&b=1" });
  await shows(page, ["paid"]);
  await set(page, { "page-size": "1001" });
  await page.getByText("page-size must be a whole number from 1 to 1000").waitFor();
});

test("a copy of the script finds the server by base-url, and a module by its own address", async (t) => {
  const tenant = newTenant();
  await tenant.record({ action: "one" });
  const feed = `<recalled-feed token="${(await tenant.mint()).token}"`;
  const routes = { "/copy.js": async () => (await fetch(`${server}/widget.js`)).text() };
  await shows(await visit(t, `<script src="/copy.js"></script>${feed} base-url="${server}/v1/">`, { routes }), ["one"]);
  await shows(await visit(t, `<script type="module" src="${server}/widget.js"></script>${feed}>`), ["one"]);
});

test("follows the theme, the page's variables and the language", async (t) => {
  const tenant = newTenant();
  await tenant.record(...steps(1));
  const page = await embed(t, `token="${(await tenant.mint()).token}"`, { colorScheme: "dark" });
  const background = () => part(page, "frame").evaluate((frame) => getComputedStyle(frame).backgroundColor);
  assert.equal(await background(), "rgb(20, 22, 27)");
  await set(page, { theme: "light" });
  assert.equal(await background(), "rgb(255, 255, 255)");
  await page.evaluate(() => document.body.style.setProperty("--recalled-background", "rgb(1, 2, 3)"));
  assert.equal(await background(), "rgb(1, 2, 3)");

  await page.getByText("Jan 1, 2026").waitFor();
  await set(page, { lang: "fr-FR" });
  await page.getByText("1 janv. 2026").waitFor();
  assert.equal(await part(page, "toggle").textContent(), "Filtres");
  await set(page, { lang: "not a language" });
  await page.getByText("Jan 1, 2026").waitFor();
});

test("tells the page of clicks, which it may take over", async (t) => {
  const tenant = newTenant();
  const [event] = await tenant.record({ action: "one" });
  const page = await embed(t, `token="${(await tenant.mint()).token}"`);
  await page.evaluate(() => addEventListener("recalled-click", (click) => click.preventDefault(), { once: true }));
  for (const details of [0, 1]) {
    await part(page, "summary").click();
    assert.equal(await part(page, "detail").count(), details);
  }
  assert.deepEqual(
    (await heard(page, "click")).map((click) => click.event.id),
    [event.id, event.id],
  );
});

test("keeps its rows through an outage, and refreshes by itself", async (t) => {
  const tenant = newTenant();
  const all = newestFirst(await tenant.record(...steps(2)));
  const page = await embed(t, `token="${(await tenant.mint()).token}" refresh-seconds="1"`);
  await shows(page, all);
  await page.context().setOffline(true);
  await page.getByText("Events could not be loaded").waitFor();
  await shows(page, all);
  await tenant.record({ action: "meanwhile" });
  await page.context().setOffline(false);
  await shows(page, ["meanwhile", ...all]);
  assert.equal(await part(page, "failure").count(), 0);
});

test("looks past empty pages, and ignores an answer that comes too late", async (t) => {
  const tenant = newTenant();
  const all = newestFirst(await tenant.record(...steps(3)));
  const page = await embed(t, 'page-size="2"');
  const held = [];
  await page.route("**/v1/embed/events?*", (route) => {
    const query = new URL(route.request().url()).searchParams;
    if (query.get("q") === "ada") return held.push(route);
    if (query.has("cursor")) return route.continue();
    return route.fulfill({
      json: { data: [], nextCursor: "2999-01-01" },
      headers: { "Access-Control-Allow-Origin": "*" },
    });
  });
  await set(page, { token: (await tenant.mint()).token });
  await shows(page, all.slice(0, 2));

  await part(page, "search").fill("ada");
  await settles(() => held.length, 1);
  assert.equal(await part(page, "status").textContent(), "Loading…");
  const cancelled = page.waitForEvent("requestfailed");
  await part(page, "search").fill("grace");
  assert.equal(await cancelled, held[0].request());
  await shows(page, ["step.2"]);
  assert.deepEqual(await heard(page, "error"), []);
});
