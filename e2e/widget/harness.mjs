// A customer's back office on an origin of its own, and Chromium to visit it.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { after } from "node:test";
import { chromium } from "playwright-core";

export const { RECALLED_URL: server, RECALLED_API_KEY: apiKey } = process.env;

export async function api(method, path, body) {
  const reply = await fetch(`${server}/v1${path}`, { method, body, headers: { Authorization: `Bearer ${apiKey}` } });
  const answer = await reply.json();
  assert.ok(reply.ok, JSON.stringify(answer));
  return answer.data;
}

/** An organization that no other test writes to. */
export function newTenant() {
  const organization = randomUUID();
  return {
    organization,
    record: (...events) =>
      api("POST", "/events/batch", JSON.stringify({ events: events.map((event) => ({ organization, ...event })) })),
    mint: (ttl_seconds) => api("POST", "/embed/token", JSON.stringify({ organization, ttl_seconds })),
  };
}

/** Events step.0, step.1, …, oldest first, two to a minute so that pages end among equal times. */
export const steps = (count) =>
  Array.from({ length: count }, (_, i) => ({
    action: `step.${i}`,
    actor: { id: `user_${i % 3}`, name: ["Ada Byron", "ÉLODIE Martin", "Grace Hopper"][i % 3] },
    occurred_at: new Date(Date.UTC(2026, 0, 1, 0, i >> 1)).toISOString(),
  }));

export const newestFirst = (events) => events.map((event) => event.action).reverse();

export const STRICT_POLICY = `default-src 'none'; script-src 'self' ${server}; connect-src 'self' ${server}; require-trusted-types-for 'script'; trusted-types 'none'`;

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
after(() => browser.close());

/**
 * Opens a page that holds `body`. `routes` maps the site's other paths to functions that give a script, JSON or a status.
 * The test fails if the page throws or breaks its Content-Security-Policy.
 */
export async function visit(t, body, { routes = {}, policy = STRICT_POLICY, ...options } = {}) {
  const html = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Back office</title><main><h1>Activity</h1>${body}</main>`;
  const site = createServer(async (request, reply) => {
    if (request.url === "/") {
      const headers = { "Content-Type": "text/html", "Content-Security-Policy": policy, "Set-Cookie": "staff=1" };
      return reply.writeHead(200, headers).end(html);
    }
    const answer = (await routes[request.url]?.(request)) ?? 404;
    if (typeof answer === "number") return reply.writeHead(answer).end();
    if (typeof answer === "string") return reply.writeHead(200, { "Content-Type": "text/javascript" }).end(answer);
    reply.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify(answer));
  });
  await once(site.listen(0, "127.0.0.1"), "listening");
  const page = await browser.newPage({ timezoneId: "UTC", ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (line) => /Content.Security.Policy|Trusted/.test(line.text()) && faults.push(line.text()));
  t.after(async () => {
    await page.close();
    site.close().closeAllConnections();
    assert.deepEqual(faults, []);
  });
  await page.addInitScript(() => {
    window.heard = [];
    for (const type of ["load", "error", "click"]) {
      addEventListener(`recalled-${type}`, ({ detail }) => {
        const { code, message } = detail.error ?? {};
        heard.push({ type, ...detail, error: { code, message } });
      });
    }
  });
  await page.goto(`http://127.0.0.1:${site.address().port}/`);
  return page;
}

export const SCRIPT = `<script src="${server}/widget.js"></script>`;

/** The two lines of HTML that embed the feed. */
export const embed = (t, attributes, options) =>
  visit(t, `${SCRIPT}<recalled-feed ${attributes}></recalled-feed>`, options);

export const part = (page, name) => page.locator(`[part~="${name}"]`);

export const heard = (page, type) => page.evaluate((type) => heard.filter((event) => event.type === type), type);

/** Waits until `read` gives `wanted`. The deadline only bounds a failure. */
export async function settles(read, wanted) {
  for (const deadline = Date.now() + 30_000; ; await new Promise((resolve) => setTimeout(resolve, 20))) {
    try {
      return assert.deepEqual(await read(), wanted);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export const shows = (page, actions) => settles(() => part(page, "action").allTextContents(), actions);
