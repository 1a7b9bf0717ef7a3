import assert from "node:assert/strict";
import { test } from "node:test";
import {
  embed,
  heard,
  newestFirst,
  newTenant,
  part,
  SCRIPT,
  server,
  settles,
  shows,
  steps,
  visit,
} from "./harness.mjs";

const statusOf = async (token) => (await fetch(`${server}/v1/embed/events?token=${token}`)).status;
const setToken = (page, token) =>
  page.locator("recalled-feed").evaluate((feed, token) => feed.setAttribute("token", token), token);

test("carries on across a token's expiry", async (t) => {
  const tenant = newTenant();
  const all = newestFirst(await tenant.record(...steps(4)));
  const replies = {
    "as minted": (grant) => grant,
    "under data": (grant) => ({ data: grant }),
    "by a clock that is wrong": ({ token }) => ({ token, expiresAt: "2999-01-01T00:00:00Z" }),
  };
  const minted = [];
  let lifetime = 2;
  const routes = {};
  for (const [index, wrap] of Object.values(replies).entries()) {
    routes[`/token/${index}`] = async (request) => {
      if (request.headers.cookie !== "staff=1") return 403;
      const grant = await tenant.mint(lifetime);
      minted.push(grant.token);
      return wrap(grant);
    };
  }
  const feeds = Object.keys(routes).map((url) => `<recalled-feed token-url="${url}" page-size="2"></recalled-feed>`);
  const page = await visit(t, SCRIPT + feeds.join(""), { routes });
  await shows(
    page,
    feeds.flatMap(() => all.slice(0, 2)),
  );

  lifetime = 600;
  for (const token of minted) await settles(() => statusOf(token), 401);
  const refused = [];
  page.on("response", (reply) => reply.status() === 401 && refused.push(reply.url()));
  for (const [index, name] of Object.keys(replies).entries()) {
    const feed = page.locator("recalled-feed").nth(index);
    await part(feed, "more").click();
    await shows(feed, all);
    assert.equal(refused.length, name === "by a clock that is wrong" ? 1 : 0, name);
  }
  assert.deepEqual(await heard(page, "error"), []);
});

test("takes a callback and labels that were set before its script loaded", async (t) => {
  const tenant = newTenant();
  await tenant.record({ action: "one" });
  const early = `Object.assign(document.querySelector("recalled-feed"), {
    getToken: async () => (await (await fetch("/token")).json()).token, labels: { filters: "Narrow down" } })`;
  const routes = { "/early.js": () => early, "/token": () => tenant.mint() };
  const page = await visit(t, `<recalled-feed></recalled-feed><script src="/early.js"></script>${SCRIPT}`, { routes });
  await shows(page, ["one"]);
  assert.equal(await part(page, "toggle").textContent(), "Narrow down");
});

test("a new token keeps the list only if it is for the same organization", async (t) => {
  const [tenant, other] = [newTenant(), newTenant()];
  const all = newestFirst(await tenant.record(...steps(3)));
  await other.record({ action: "other" });
  const page = await embed(t, 'page-size="1"');
  await page.getByText("Waiting for an access token").waitFor();
  await setToken(page, (await tenant.mint(500)).token);
  await part(page, "more").click();
  await shows(page, all.slice(0, 2));
  await setToken(page, (await tenant.mint(900)).token);
  await part(page, "more").click();
  await shows(page, all);

  await setToken(page, (await other.mint()).token);
  await shows(page, ["other"]);
  assert.deepEqual(await page.locator("datalist option").evaluateAll((all) => all.map((one) => one.value)), ["other"]);
  await setToken(page, "");
  await shows(page, []);
});

test("says why it has no token, and recovers", async (t) => {
  const tenant = newTenant();
  await tenant.record({ action: "one" });
  const answers = [503, "<h1>Sign in</h1>", {}, { token: "forged" }, { token: "forged" }, await tenant.mint()];
  const page = await embed(t, 'token-url="/token"', { routes: { "/token": () => answers.shift() } });
  for (const cause of [
    "token-url answered 503",
    "sign in again",
    "holds no token",
    "Access has expired or was refused",
  ]) {
    await page.getByRole("alert").filter({ hasText: cause }).waitFor();
    await part(page, "retry").click();
  }
  await shows(page, ["one"]);
  const codes = (await heard(page, "error")).map(({ error }) => error.code);
  assert.deepEqual(codes, ["TOKEN_ERROR", "TOKEN_ERROR", "TOKEN_ERROR", "UNAUTHORIZED"]);
});
