import assert from "node:assert/strict";
import { test } from "node:test";
import { api, embed, heard, newestFirst, newTenant, part, settles, shows, steps } from "./harness.mjs";

test("pages and searches from another origin", async (t) => {
  const tenant = newTenant();
  const all = newestFirst(await tenant.record(...steps(12)));
  await newTenant().record({ action: "someone.else", actor: { name: "Élodie" } });
  const page = await embed(t, `token="${(await tenant.mint()).token}" page-size="3"`);
  for (const count of [3, 6, 9]) {
    await shows(page, all.slice(0, count));
    await part(page, "more").click();
  }
  await shows(page, all);
  assert.equal(await part(page, "more").isVisible(), false);

  await part(page, "search").fill("élodie");
  await shows(page, ["step.10", "step.7", "step.4"]);
  await part(page, "more").click();
  await shows(page, ["step.10", "step.7", "step.4", "step.1"]);
  await part(page, "search").fill("%");
  await page.getByText("No events match").waitFor();
});

test("filters by action, actor, severity and the reader's own days", async (t) => {
  const tenant = newTenant();
  await tenant.record(
    { action: "eve", occurred_at: "2026-03-01T23:59:59.999999+01:00", actor: { id: "sso|a@b.example" } },
    { action: "dawn", occurred_at: "2026-03-02T00:00:00+01:00", actor: { id: "u2", email: "Bo@example.com" } },
    { action: "dusk", occurred_at: "2026-03-02T23:59:59.999999+01:00", severity: "ERROR" },
    { action: "morrow", occurred_at: "2026-03-03T00:00:00+01:00" },
  );
  const page = await embed(t, `token="${(await tenant.mint()).token}"`, { timezoneId: "Europe/Oslo" });
  const field = (name) => page.getByLabel(name, { exact: true });
  const fill = (name, text) => () => field(name).fill(text);
  await part(page, "toggle").click();
  for (const [choose, wanted] of [
    [fill("Action", "dusk"), ["dusk"]],
    [fill("Actor", "bo@example.com"), ["dawn"]],
    [fill("Actor", "sso|a@b.example"), ["eve"]],
    [() => field("Severity").selectOption("Error"), ["dusk"]],
    [() => fill("From", "2026-03-02")().then(fill("To", "2026-03-02")), ["dusk", "dawn"]],
  ]) {
    await shows(page, ["morrow", "dusk", "dawn", "eve"]);
    await choose();
    await shows(page, wanted);
    await part(page, "clear").click();
  }
});

test("shows metadata, and its changes, digit for digit and in order", async (t) => {
  const { organization, mint } = newTenant();
  const plain = '{"zz":1.0,"a":1983516295378495150,"e":1e-7}';
  const changed =
    '{"9":[],"1":"}\\",\\\\","before":{"id":1983516295378495150,"same":1,"n":{"x":1},"gone":true},' +
    '"after":{"same":1,"id":1983516295378495151,"n":{"x":1.0},"new":[1,2]}}';
  for (const metadata of [changed, plain]) {
    await api("POST", "/events", `{"action":"a","organization":"${organization}","metadata":${metadata}}`);
  }
  const page = await embed(t, `token="${(await mint()).token}"`);
  await part(page, "summary").first().click();
  await part(page, "summary").last().click();
  const shown = await part(page, "metadata").allTextContents();
  assert.deepEqual(
    shown.map((text) => text.replace(/\s/g, "")),
    [plain, changed],
  );
  const rows = await page
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  assert.deepEqual(rows, [
    ["id", "1983516295378495150", "1983516295378495151"],
    ["n.x", "1", "1.0"],
    ["gone", "true", "—"],
    ["new", "—", "[1,2]"],
  ]);
});

test("shows users' text as text, on a page with no policy to help", async (t) => {
  const tenant = newTenant();
  const names = ["=1+1", 'say "hi"\nagain', "<script>alert(1)</script><img src=x>"];
  const everywhere = (name) => ({
    action: name,
    actor: { id: name, name },
    description: name,
    targets: [{ type: name, id: name, name }],
    metadata: { before: { [name]: name }, after: null },
  });
  await tenant.record(...names.toReversed().map(everywhere));
  const page = await embed(t, `token="${(await tenant.mint()).token}"`, { policy: "" });
  await shows(page, names);
  for (const summary of await part(page, "summary").all()) await summary.click();
  assert.deepEqual(await part(page, "actor").allTextContents(), names);
  assert.deepEqual(await page.locator("tbody th").allTextContents(), names);
  assert.equal(await page.locator("recalled-feed").locator("script, img").count(), 0);
});

test("a refresh brings new, backdated and erased events, and keeps the reader's place", async (t) => {
  const tenant = newTenant();
  const all = newestFirst(await tenant.record(...steps(30)));
  const page = await embed(t, `token="${(await tenant.mint()).token}"`, { viewport: { width: 800, height: 400 } });
  const reading = part(page, "summary").filter({ hasText: "step.12" });
  await reading.click();
  // As in a browser that does not anchor scrolling by itself.
  await page.evaluate(() => document.documentElement.style.setProperty("overflow-anchor", "none"));
  const place = await reading.boundingBox();

  await tenant.record({ action: "new" }, { action: "backdated", occurred_at: "2026-01-01T00:13:30Z" });
  await api("DELETE", `/actors/user_0?organization=${tenant.organization}`);
  await page.locator("recalled-feed").evaluate((feed) => feed.refresh());
  const updated = ["new", ...all.toSpliced(2, 0, "backdated")];
  await shows(page, updated.slice(0, 27));
  assert.ok(Math.abs((await reading.boundingBox()).y - place.y) < 1, "the row moved");
  assert.deepEqual(await reading.evaluate((row) => [row.matches(":focus"), row.ariaExpanded]), [true, "true"]);
  assert.match(await reading.textContent(), /Erased user/);
  assert.equal(await page.getByText("Ada Byron").locator("visible=true").count(), 0);
  await settles(
    async () => (await heard(page, "load")).at(-1).added.map((event) => event.action),
    ["new", "backdated"],
  );

  await part(page, "more").click();
  await shows(page, updated);
});
