import assert from "node:assert/strict";
import { test } from "node:test";
import { baseUrl, collect, connect, failure } from "./helpers.mjs";
import "./proofs.mjs";

const client = connect();
const actions = (events) => events.map((event) => event.action);

test("records and reads back every field", async () => {
  const fields = {
    action: "invoice.sent",
    organization: "fields",
    actor: { type: "user", id: "u1", name: "ÉLODIE", email: "e@example.com" },
    targets: [{ type: "invoice", id: "7", name: "Seven" }],
    description: "By post",
    severity: "WARN",
    category: "billing",
    environment: "production",
    ipAddress: "203.0.113.7",
    userAgent: "Browser",
    idempotencyKey: "send-7",
    doNotForward: true,
    occurredAt: "2026-03-01T04:30:00.123456Z",
  };
  const event = await client.events.create({ ...fields, metadata: { zz: -5n, id: 1983516295378495150n } });
  assert.deepEqual(event, { ...event, ...fields, metadataText: '{"zz":-5,"id":1983516295378495150}' });
  assert.deepEqual(await connect({ baseUrl: `${baseUrl}/v1/` }).events.retrieve(event.id), event);
  assert.deepEqual((await client.events.search({ q: "élodie" })).data, [event]);
});

test("a repeated create with the caller's own key gives the first event", async () => {
  const input = { action: "once", idempotencyKey: "once" };
  assert.equal((await client.events.create(input)).id, (await client.events.create(input)).id);
});

test("filters and iterates", async () => {
  const organization = "pages";
  const day = (n) => new Date(Date.UTC(2026, 0, n + 1));
  const inputs = [..."abcde"].map((action, n) => ({
    action,
    organization,
    occurredAt: day(n),
    metadata: { at: { n } },
  }));
  await client.events.createBatch(inputs);
  const pages = await collect(client.events.pages({ organization, limit: 2 }));
  assert.deepEqual(
    pages.map((page) => actions(page.data).join("")),
    ["ed", "cb", "a"],
  );
  for (const [filter, wanted] of [
    [{ order: "asc" }, "abcde"],
    [{ afterSeq: pages[1].data[0].seq }, "de"],
    [{ dateFrom: day(1), dateTo: "2026-01-03" }, "cb"],
    [{ actionsExclude: ["a", "e"], actorId: undefined }, "dcb"],
    [{ metadata: { "at.n": 0 } }, "a"],
    [{ filter: { ">": [{ var: "metadata.at.n" }, 2] } }, "ed"],
  ]) {
    const found = await collect(client.events.iterate({ organization, limit: 1, ...filter }));
    assert.equal(actions(found).join(""), wanted);
  }
  assert.equal((await client.events.list({ organization, limit: 1, includeTotal: true })).total, 5);
});

test("exports CSV, JSON and by link", async () => {
  const organization = "exports";
  await client.events.create({ action: "exported", organization, actor: { name: "=1+1" } });
  const csv = await client.exports.fetch({ organization });
  assert.equal(csv.trim().split("\r\n").length, 2);
  assert.match(csv, /,'=1\+1,/);
  assert.deepEqual(actions(JSON.parse(await client.exports.fetch({ organization, format: "json" }))), ["exported"]);
  assert.equal(await client.exports.fetch({ organization: "nobody", format: "jsonl" }), "");
  assert.equal(await (await fetch((await client.exports.createLink({ organization })).url)).text(), csv);
});

test("erases an actor, and mints a token, for one organization", async () => {
  const id = "sso|a/b@example.com?#%";
  await client.events.createBatch(
    ["kept", "erased"].map((name) => ({ action: name, organization: name, actor: { id } })),
  );
  const erasure = await client.actors.delete({ id, organization: "erased" });
  assert.deepEqual([erasure.actorId, erasure.anonymizedEvents], [id, 1]);
  const { ok, anonymized } = await client.events.verify();
  assert.deepEqual([ok, anonymized], [true, 1]);

  const { token } = await client.embed.createToken({ organization: "kept", ttlSeconds: 600 });
  const { data } = await (await fetch(`${baseUrl}/v1/embed/events?token=${token}`)).json();
  assert.deepEqual(
    data.map((event) => event.actor.id),
    [id],
  );
});

test("bad input is refused by name", async () => {
  for (const [call, message] of [
    [() => connect({ baseUrl: undefined }), /^baseUrl/],
    [() => connect({ baseUrl: "localhost:8080" }), /^baseUrl/],
    [() => connect({ apiKey: "" }), /^apiKey/],
    [() => connect({ timeoutMs: Number.NaN }), /^timeoutMs/],
    [() => connect({ resilience: { maxQueueSize: 0 } }), /^maxQueueSize/],
    [() => client.events.create({ action: "" }), /^action/],
    [() => client.events.create({ action: "a", occurredAt: new Date("soon") }), /^occurredAt/],
    [() => client.events.createBatch([{ action: "a" }, {}]), /^events\[1\]/],
    [() => client.events.list({ organisation: "x" }), /^organisation/],
    [() => client.events.retrieve(""), /^id/],
    [() => client.actors.delete({ id: ".." }), /^id/],
    [() => client.actors.delete({ id: "u1", organization: "" }), /^organization/],
    [() => client.embed.createToken({ organization: "" }), /^organization/],
    [() => client.embed.createToken({ organization: undefined }), /^organization/],
    [() => client.actors.delete({ id: "u1", organization: null }), /^organization/],
    [() => client.exports.fetch({ format: "xml" }), /^format/],
  ]) {
    await assert.rejects(async () => call(), failure("VALIDATION_ERROR", message));
  }
});

test("an error carries the server's status, details and request id", async () => {
  const error = await client.events
    .create({ action: "a", metadata: { big: "x".repeat(9000) } })
    .catch((error) => error);
  assert.deepEqual([error.code, error.status, error.details.limit], ["EVENT_TOO_LARGE", 413, 8192]);
  assert.match(error.requestId, /\w/);
});
