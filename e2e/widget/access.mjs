import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { embed, newTenant, part, SCRIPT, settles, shows, steps, visit } from "./harness.mjs";

test("axe finds no fault in any state or theme", async (t) => {
  const tenant = newTenant();
  const metadata = { before: { plan: "free" }, after: { plan: "pro" } };
  const levels = ["DEBUG", "DEBUG", "WARN", "ERROR"];
  await tenant.record(
    ...levels.map((severity) => ({ action: "plan.changed", description: "Why", severity, metadata })),
  );
  const [full, empty] = [(await tenant.mint()).token, (await newTenant().mint()).token];
  const feeds = ['theme="light"', 'theme="dark" lang="fr"'].flatMap((look) =>
    [full, empty, "forged"].map((token) => `<recalled-feed ${look} token="${token}" page-size="3"></recalled-feed>`),
  );
  const page = await visit(t, SCRIPT + feeds.join(""));
  await settles(() => page.evaluate(() => heard.length), feeds.length);
  await page.locator("[aria-expanded]").evaluateAll((buttons) => {
    for (const button of buttons) button.click();
  });
  await page.evaluate(axe.source);
  for (const width of [900, 340]) {
    await page.setViewportSize({ width, height: 900 });
    const { violations, passes } = await page.evaluate(() => axe.run());
    assert.deepEqual(
      violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.failureSummary}`)),
      [],
    );
    assert.ok(passes.find(({ id }) => id === "color-contrast").nodes.length > 100, "axe did not look inside the feeds");
  }
});

test("works by keyboard alone", async (t) => {
  const tenant = newTenant();
  await tenant.record(...steps(4));
  const page = await embed(t, `token="${(await tenant.mint()).token}" page-size="3"`);
  const focused = () =>
    page.locator("recalled-feed").evaluate(({ shadowRoot: { activeElement } }) => {
      return activeElement?.querySelector("[part=action]")?.textContent ?? activeElement?.getAttribute("part");
    });
  await shows(page, ["step.3", "step.2", "step.1"]);
  for (const [key, wanted, details] of [
    ["Tab", "input search", 0],
    ["Tab", "button toggle", 0],
    ["Tab", "button refresh", 0],
    ["Tab", "step.3", 0],
    ["ArrowDown", "step.2", 0],
    ["Enter", "step.2", 1],
    ["Escape", "step.2", 0],
    ["End", "step.1", 0],
    ["Tab", "button more", 0],
    ["Enter", "step.0", 0],
    ["ArrowUp", "step.1", 0],
    ["Home", "step.3", 0],
    ["Space", "step.3", 1],
  ]) {
    await page.keyboard.press(key);
    await settles(async () => [key, await focused(), await part(page, "detail").count()], [key, wanted, details]);
  }
  assert.equal(await page.getByRole("status").textContent(), "Events shown: 4");
});
