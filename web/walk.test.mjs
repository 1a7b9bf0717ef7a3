// One person's path through the product. Each step builds on those before it.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { button, field, go, link, open, password, record, secret, see, signIn, submit, totp } from "./browser.mjs";

const page = await open();
const rows = page.locator("tr.event");
const drawer = page.locator("#drawer");
const hostile = `=1+1 "quoted"\n<script>alert(1)</script>`;
let project, key, invoice;

async function download(target) {
  const [file] = await Promise.all([page.waitForEvent("download"), target.click()]);
  return readFile(await file.path(), "utf8");
}

test("set-up makes the operator, who starts a project and a key", async () => {
  await page.goto(process.env.SETUP_LINK);
  await submit(page, "Create account", { Name: "Ada", Email: "ada@example.com", Password: password });
  await page.goto("/projects");
  await submit(page, "Create project", { "Project name": "Shop" });
  project = page.url();
  await go(link(page, "Create an API key"));
  await submit(page, "Create key", { Name: "Backend" });
  key = await secret(page);
  await page.reload();
  assert.ok(!(await page.content()).includes(key), "the key is shown once");
});

test("an empty project notices its first event", async () => {
  await page.goto(project);
  await see(page, "Waiting for the first event");
  invoice = await record(
    key,
    `{"action":"invoice.updated","actor":{"type":"user","id":"u_1","name":${JSON.stringify(hostile)}},
      "targets":[{"type":"invoice","id":"inv_1"}],"occurred_at":"2026-03-01T10:00:00Z",
      "metadata":{"zz":1.0,"a":1983516295378495150,"e":1e-7,"before":{"total":1.50},"after":{"total":2.50}}}`,
  );
  await see(page, "Events are arriving");
  for (let i = 0; i < 55; i++) {
    await record(key, { action: "user.login", actor: { id: "u_2", name: "Bo" }, occurred_at: "2020-01-01" });
  }
});

test("the feed pages, moves by keyboard, and tails", async () => {
  await go(link(page, "Events"));
  assert.equal(await rows.count(), 50);
  await link(page, "Load more").click();
  await rows.nth(55).waitFor();
  for (const name of ["j", "j", "k", "Enter"]) await page.keyboard.press(name);
  await see(drawer, "invoice.updated");
  await page.keyboard.press("j");
  await see(drawer, "user.login");
  await page.keyboard.press("Escape");
  await drawer.waitFor({ state: "hidden" });

  await go(link(page, "Live tail"));
  for (const action of ["late.first", "late.second"]) {
    await record(key, { action, occurred_at: "2019-01-01" });
    await see(rows.first(), action);
  }
  assert.equal(await rows.count(), 52);
  await go(link(page, "Stop live tail"));
});

test("a target type narrows the actions, and filters live in the URL", async () => {
  await field(page, "Target type").selectOption("invoice");
  await page.locator("option", { hasText: "user.login" }).waitFor({ state: "detached" });
  await field(page, "Action").selectOption("invoice.updated");
  await go(button(page, "Search"));
  assert.equal(new URL(page.url()).search, "?action=invoice.updated&target_type=invoice");
  assert.equal(await rows.count(), 1);
});

test("a date range stays put in Europe/Oslo", async () => {
  await page.goto(`${project}/events`);
  for (const values of [{ From: "2026-03-01T11:00", To: "2026-03-01T11:30" }, {}, {}]) {
    await page.getByText("More filters").click();
    await submit(page, "Apply filters", values);
    assert.match(await field(page, "From").inputValue(), /^2026-03-01T11:00/);
    assert.match(await field(page, "To").inputValue(), /^2026-03-01T11:30/);
    assert.equal(await rows.count(), 1);
  }
});

test("the detail keeps text as text and numbers as they were spelt", async () => {
  await rows.first().click();
  await see(drawer, "Mar 1, 2026, 11:00:00 GMT+1");
  const text = await drawer.textContent();
  for (const wanted of [hostile, '"zz": 1.0', '"a": 1983516295378495150', '"e": 1e-7'])
    assert.ok(text.includes(wanted), wanted);
  assert.equal(await drawer.locator("del").textContent(), "total: 1.50");
  assert.equal(await drawer.locator("ins").textContent(), "total: 2.50");
  await go(link(drawer, "inv_1"));
  assert.equal(new URL(page.url()).search, "?target_id=inv_1&target_type=invoice");
});

test("the receipt is green, and the browser agrees", async () => {
  await rows.first().click();
  await go(link(drawer, "Public receipt"));
  await see(page, "This record is genuine");
  await see(page, "your browser, which recomputed");
  assert.equal(JSON.parse(await download(link(page, "Download the proof"))).data.hash, invoice.hash);
});

test("a tampered event's receipt is red, with or without scripts", async () => {
  for (const reader of [page, await open({ javaScriptEnabled: false })]) {
    await reader.goto(`/receipts/${process.env.TAMPERED_EVENT}`);
    await see(reader, "This record cannot be trusted");
    assert.equal(await reader.getByText("This record is genuine").count(), 0);
  }
  await see(page, "Your browser, which found that");
});

test("the browser overrules a server that vouches for a changed event", async () => {
  await page.route("**/receipts/*", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: (await response.text()).replaceAll("invoice.updated", "invoice.deleted") });
  });
  await page.goto(`/receipts/${invoice.id}`);
  await see(page, "This record cannot be trusted");
  await page.unrouteAll();
});

test("a rule and an erasure each show their count first", async () => {
  await page.goto(`${project}/retention`);
  await submit(page, "Preview rule", { "Action pattern": "late.*", "Days to keep": "30" });
  await see(page, "This would delete 2 events now");
  await submit(page, "Confirm");
  await see(page, "The rule is added");

  await go(link(page, "Erasure"));
  await submit(page, "Count their events", { "Actor id": "u_2" });
  await see(page, "55 events");
  await submit(page, "Erase for good");
  await see(page, "erased from 55 events");

  await go(link(page, "Integrity"));
  await go(button(page, "Verify now"));
  await see(page, "58 events verified, 55 of them lawfully erased");
});

test("an invited viewer joins without scripts, and only reads", async () => {
  await go(link(page, "Members"));
  await submit(page, "Invite", { Email: "vic@example.com" });
  const viewer = await open({ javaScriptEnabled: false });
  await viewer.goto(await secret(page));
  await submit(viewer, "Accept invitation", { Name: "Vic", Password: password });
  await go(link(viewer, "Events"));
  await go(link(viewer, "Load more"));
  assert.equal(await viewer.locator("tr.event").count(), 8);
  assert.equal(await link(viewer, "API keys").count(), 0);
  assert.equal((await viewer.goto(`${project}/keys`)).status(), 403);
});

test("two-step sign-in asks for a code", async () => {
  await page.goto("/account/security");
  await submit(page, "Set up", { "Current password": password });
  const totpKey = await page.locator(".code code").textContent();
  await submit(page, "Turn on", { Code: totp(totpKey) });
  assert.equal((await secret(page)).split("\n").length, 10);
  await go(button(page, "Sign out"));
  await signIn(page, "ada@example.com");
  await submit(page, "Continue", { Code: totp(totpKey, 1) });
  await see(page, "Shop");
});

test("the current view downloads", async () => {
  await page.goto(`${project}/events?metadata.after.total=2.50`);
  await page.getByText("Download", { exact: true }).click();
  const csv = await download(button(page, "CSV"));
  assert.ok(csv.includes(`"'=1+1 ""quoted""\n<script>`), csv);
  assert.ok(!csv.includes("user.login"));
});

test("the console stayed clean, and scripts can read no cookie", async () => {
  assert.deepEqual(page.problems, []);
  const cookies = await page.context().cookies();
  assert.deepEqual(
    cookies.map(({ httpOnly, sameSite }) => ({ httpOnly, sameSite })),
    [{ httpOnly: true, sameSite: "Lax" }],
  );
});

// The browser logs the requests that fail here.
test("a live tail says when it has lost the server, and catches up", async () => {
  await page.goto(`${project}/events?live=1`);
  await page.context().setOffline(true);
  await see(page, "The server cannot be reached");
  await record(key, { action: "sent.meanwhile" });
  await page.context().setOffline(false);
  await see(rows.first(), "sent.meanwhile");
  await page.locator("#offline").waitFor({ state: "hidden" });
});
