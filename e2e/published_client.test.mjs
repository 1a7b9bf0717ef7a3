import assert from "node:assert/strict";
import { test } from "node:test";
import { Recalled } from "@recalled/sdk";

const baseUrl = `${process.env.RECALLED_URL}/v1`;
const connect = (apiKey, options) => new Recalled({ apiKey, baseUrl, ...options });
const client = connect(process.env.RECALLED_API_KEY);
const actor = { type: "user", id: "auth0|a/b@c", name: "Élodie", email: "elodie@example.com" };

test("create and retrieve", async () => {
  const created = await client.events.create({
    action: "invoice.paid",
    organization: "acme",
    actor,
    targets: [{ type: "invoice", id: "in_1", name: "March" }],
    metadata: { amount: 1200 },
    occurredAt: new Date("2026-03-01T10:00:00.123Z"),
  });
  assert.deepEqual(created.actor, actor);
  assert.deepEqual(created.targets, [{ type: "invoice", id: "in_1", name: "March" }]);
  assert.equal(created.occurredAt, "2026-03-01T10:00:00.123Z");
  assert.equal(created.prevHash, null);
  assert.deepEqual(await client.events.retrieve(created.id), created);
});

test("emit, flush and page", async () => {
  const delivered = [];
  const emitter = connect(process.env.RECALLED_API_KEY, {
    resilience: { onDelivered: (_, event) => delivered.push(event.id) },
  });
  for (let n = 0; n < 7; n++) emitter.events.emit({ action: "page.viewed", metadata: { n } });
  await emitter.flush();

  const listed = [];
  let cursor;
  do {
    const page = await client.events.list({ action: "page.viewed", limit: 3, cursor });
    listed.push(...page.data.map((event) => event.id));
    cursor = page.nextCursor;
  } while (cursor);
  assert.equal(listed.length, 7);
  assert.deepEqual(listed, delivered.reverse());
});

test("filter, search and export", async () => {
  const range = { dateFrom: new Date("2026-03-01"), dateTo: "2026-03-01" };
  const filtered = await client.events.list({ organization: "acme", actorId: actor.id, ...range });
  assert.equal(filtered.data.length, 1);
  assert.deepEqual(await client.events.search({ q: "élodie" }), filtered);
  assert.deepEqual(await client.exports.fetch({ format: "json", organization: "acme" }), filtered.data);
});

test("embed token", async () => {
  const { token, scopes } = await client.embed.createToken({ organization: "acme", ttlSeconds: 60 });
  const page = await (await fetch(`${baseUrl}/embed/events?token=${token}`)).json();
  assert.deepEqual([page.data.length, scopes], [1, ["events:read"]]);
});

test("erase an actor", async () => {
  const result = await client.actors.delete({ id: actor.id, organization: "acme" });
  assert.deepEqual([result.actorId, result.anonymizedEvents], [actor.id, 1]);
  assert.ok(Date.parse(result.erasedAt));
  assert.equal((await client.events.list({ organization: "acme" })).data[0].actor.id, "[deleted]");
});

test("error codes", async () => {
  const create = (key, event = { action: "a" }) => connect(key).events.create(event);
  const refusals = [
    [create(process.env.RECALLED_API_KEY, { action: "" }), 400, "VALIDATION_ERROR"],
    [create("nonsense"), 401, "UNAUTHORIZED"],
    [create("rec_live_abcd1234_unknown"), 401, "INVALID_API_KEY"],
    [create(process.env.REVOKED_KEY), 401, "REVOKED_API_KEY"],
    [create(process.env.READ_ONLY_KEY), 403, "FORBIDDEN"],
    [client.events.retrieve("missing"), 404, "NOT_FOUND"],
    [create(process.env.RECALLED_API_KEY, { action: "a", metadata: { s: "x".repeat(9000) } }), 413, "EVENT_TOO_LARGE"],
    [create(process.env.OVER_QUOTA_KEY), 429, "PLAN_LIMIT_REACHED"],
  ];
  await Promise.all(refusals.map(([call, status, code]) => assert.rejects(call, { status, code, requestId: /^req_/ })));
});
