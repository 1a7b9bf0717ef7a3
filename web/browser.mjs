// What the browser tests share. The Go test that runs them starts the server, and names it in the environment.
import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { after } from "node:test";
import { chromium } from "playwright-core";

export const { RECALLED_URL: baseURL } = process.env;
export const password = "correct horse battery";

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(() => browser.close());

/** Opens a browser of its own, and gathers in page.problems what a clean page never causes. */
export async function open(options = {}) {
  const context = await browser.newContext({
    baseURL,
    locale: "en-US",
    timezoneId: "Europe/Oslo",
    viewport: { width: 1440, height: 900 },
    ...options,
  });
  const page = await context.newPage();
  page.problems = [];
  page.on("pageerror", (error) => page.problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && page.problems.push(message.text()));
  page.on("request", (request) => {
    const { origin, protocol } = new URL(request.url());
    if (origin !== baseURL && protocol !== "data:") page.problems.push(`loaded ${request.url()}`);
  });
  return page;
}

export const link = (page, name) => page.getByRole("link", { name, exact: true });
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const field = (page, label) => page.getByLabel(label, { exact: true });
export const see = (page, text) => page.getByText(text).filter({ visible: true }).first().waitFor();
export const secret = (page) => page.locator(".notice code").textContent();

/** Clicks, and waits for the page that comes of it. */
export async function go(locator) {
  await Promise.all([locator.page().waitForEvent("load"), locator.click()]);
}

/** Fills fields by their labels in the form that has the button, and sends it. */
export async function submit(page, name, values = {}) {
  const form = page.locator("form", { has: button(page, name) });
  for (const [label, value] of Object.entries(values)) await field(form, label).fill(value);
  await go(button(form, name));
}

export async function signIn(page, email) {
  await page.goto("/login");
  await submit(page, "Sign in", { Email: email, Password: password });
}

export async function record(key, json) {
  const reply = await fetch(`${baseURL}/v1/events`, {
    method: "POST",
    headers: { Authorization: `Bearer ${key}` },
    body: typeof json === "string" ? json : JSON.stringify(json),
  });
  assert.equal(reply.status, 201);
  return (await reply.json()).data;
}

/** What an authenticator app shows for a base32 key, some 30-second steps from now. */
export function totp(key, steps = 0) {
  const bits = [...key].map((c) => "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".indexOf(c).toString(2).padStart(5, "0")).join("");
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(Date.now() / 30_000) + steps));
  const mac = createHmac("sha1", Buffer.from(bits.match(/.{8}/g).map((byte) => Number.parseInt(byte, 2))))
    .update(counter)
    .digest();
  return String((mac.readUInt32BE(mac[19] & 15) & 0x7fffffff) % 1e6).padStart(6, "0");
}
