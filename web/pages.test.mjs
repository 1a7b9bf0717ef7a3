// Visits every page with the sample data. With SCREENSHOTS naming a folder, it also saves each in both themes and widths.
import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { button, go, link, open, password, secret, see, signIn, submit } from "./browser.mjs";

const { SCREENSHOTS, RECEIVER, RESET_PATH, TAMPERED_EVENT, DAMAGED_PROJECT, PROJECT: project } = process.env;
const page = await open();

async function faults(runOnly) {
  const { violations } = await page.evaluate(
    (only) => window.axe.run({ runOnly: only, resultTypes: ["violations"] }),
    runOnly,
  );
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

async function look(name, colorScheme, width) {
  await page.emulateMedia({ colorScheme });
  await page.setViewportSize({ width, height: 900 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, `${name} is too wide`);
  if (SCREENSHOTS)
    await page.screenshot({
      path: `${SCREENSHOTS}/${name}-${colorScheme}-${width}.png`,
      fullPage: !name.startsWith("events"),
    });
}

async function inspect(name) {
  await page.mouse.move(0, 0);
  await page.evaluate(axe.source);
  if (SCREENSHOTS) await look(name, "light", 375).then(() => look(name, "dark", 1440));
  await look(name, "dark", 375);
  const dark = await faults(["color-contrast"]);
  await look(name, "light", 1440);
  assert.deepEqual([...dark, ...(await faults(["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "best-practice"]))], []);
}

/** Tests the page at path, after act has been done on it. */
function visit(name, path, act = async () => {}) {
  test(name, async () => {
    await page.goto(typeof path === "function" ? await path() : path);
    await act();
    await inspect(name);
  });
}

const drawer = page.locator("#drawer");
let invitation, event;

visit("login", "/login");
visit("signup", "/signup");
visit("forgot", "/forgot");
visit("code", "/login/code");
visit("reset", RESET_PATH);
visit("tampered-receipt", `/receipts/${TAMPERED_EVENT}`);
visit("projects", "/login", () => signIn(page, "ada@example.com"));
visit("overview", project);
visit("events", `${project}/events${SCREENSHOTS ? "" : "?limit=12"}`);
visit("events-filters", `${project}/events?severity=WARN,ERROR,FATAL&date_from=2020-01-01&limit=5`, () =>
  page.getByText("More filters").click(),
);
visit("events-detail", `${project}/events?action=invoice.updated&limit=12`, async () => {
  await page.locator("tr.event").first().click();
  await see(drawer, "Changes");
  event = await drawer.locator("h2 a").getAttribute("href");
});
visit("event", () => event);
visit("receipt", () => `/receipts/${event.split("/").pop()}`);
test("the receipt prints without its buttons, and a phone has a menu", async () => {
  await page.emulateMedia({ media: "print" });
  assert.equal(await button(page, "Print").isVisible(), false);
  if (SCREENSHOTS) await look("print", "dark", 760);
  await page.emulateMedia({ media: null });
  await page.goto(project);
  await look("overview", "light", 375);
  await button(page, "Menu").click();
  await look("menu", "light", 375);
  await go(link(page, "Integrity"));
  await look("integrity", "light", 1440);
});
visit("integrity", `${project}/integrity`);
visit("quickstart", `${project}/start`, () => see(page, "Events are arriving"));
visit("keys", `${project}/keys`, () => submit(page, "Create key", { Name: "Billing service" }));
visit("events-confirm", `${project}/keys`, () => button(page, "Revoke").first().click());
visit("embed", `${project}/embed?actor-id=billing-agent&lang=en`, async () => {
  await see(page.locator("recalled-feed"), "Billing agent");
  await see(page, 'lang="en" actor-id="billing-agent"></recalled-feed>');
});
visit("mcp", `${project}/mcp`);
visit("destination-form", `${project}/destinations/splunk_hec/new`);
visit("destination", `${project}/destinations/webhook/new`, async () => {
  await submit(page, "Add destination", { Name: "Security team", URL: RECEIVER });
  assert.match(await secret(page), /^whsec_/);
  await submit(page, "Replay", { "From (UTC)": "2020-01-01" });
  // The receiver refuses everything, which ends in the destination being disabled.
  while (!(await button(page, "Enable and catch up").isVisible())) await page.reload();
});
visit("destinations", `${project}/destinations`);
visit("reference", "/reference", () => page.getByText("Record an event").click());
visit("settings", `${project}/settings`);
visit("members", `${project}/members`, async () => {
  await submit(page, "Invite", { Email: "noor@example.com" });
  invitation = await secret(page);
});
visit("environments", `${project}/environments`);
visit("retention", `${project}/retention`, () =>
  submit(page, "Preview rule", { "Action pattern": "invoice.*", "Days to keep": "30" }),
);
visit("tampered-log", `${DAMAGED_PROJECT}/integrity`, () => go(button(page, "Verify now")));
visit("erasure", `${project}/erasure`, () => submit(page, "Count their events", { "Actor id": "usr_1042" }));
visit("history", `${project}/history`);
visit("profile", "/account");
visit("security", "/account/security");
visit("enrolment", "/account/security", () => submit(page, "Set up", { "Current password": password }));
visit("activity", "/account/activity");
visit("operator", "/operator");
visit("plan", project.replace("/projects/", "/operator/plans/"));
visit("invitation", "/account", async () => {
  await go(button(page, "Sign out"));
  await page.goto(invitation);
});
visit("farewell", "/login", async () => {
  await signIn(page, "vic@example.com");
  await page.goto("/account");
  await submit(page, "Delete account", { "Current password": password });
});

test("the console stayed clean", () => assert.deepEqual(page.problems, []));

// The browser logs the status of these.
visit("missing", "/nowhere");
visit("refused", "/login", () => submit(page, "Sign in", { Email: "ada@example.com", Password: "not the password" }));
