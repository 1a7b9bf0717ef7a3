import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { apiKey, baseUrl, connect, failure } from "./helpers.mjs";

/** A client that notes what becomes of each event, by its action. */
function watched({ resilience, ...options } = {}) {
  const log = { delivered: [], errors: [], dropped: [], stored: [] };
  const callbacks = {
    onDelivered: (input, event) => log.delivered.push(input.action) && log.stored.push(event),
    onError: (error) => log.errors.push(error.code),
    onDrop: (input, reason, error) => log.dropped.push([input?.action, reason, error?.code]),
  };
  const client = connect({ ...options, resilience: { minBackoffMs: 1, ...callbacks, ...resilience } });
  return { client, log, emit: (actions) => [...actions].map((action) => client.events.emit({ action })) };
}

/** A proxy before the server. `fault` may answer a request in the server's place, and then returns something. */
async function proxy(t, fault) {
  const batches = [];
  const server = createServer(async (request, reply) => {
    const body = await text(request);
    batches.push(JSON.parse(body).events);
    if (fault(reply, batches.length, batches.at(-1))) return;
    const answer = await fetch(baseUrl + request.url, {
      method: "POST",
      body,
      headers: { Authorization: `Bearer ${apiKey}` },
    });
    reply.writeHead(answer.status).end(await answer.text());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  return { baseUrl: `http://127.0.0.1:${server.address().port}`, batches };
}

const down = (reply) => reply.writeHead(503).end();

// This comes first: the timers of an open connection would move the mocked clock.
test("the wait doubles from a second to ten minutes, until a day has passed", async (t) => {
  t.mock.timers.enable({ apis: ["setTimeout", "Date"] });
  t.mock.method(Math, "random", () => 0);
  const attempts = [];
  const fetch = async () => {
    attempts.push(Date.now() / 1000);
    throw new Error("unreachable");
  };
  const { emit, log } = watched({ fetch, resilience: { minBackoffMs: undefined } });
  emit("a");
  while (log.dropped.length === 0) {
    await new Promise(setImmediate);
    t.mock.timers.runAll();
  }
  const waits = attempts.slice(1, 13).map((time, index) => time - attempts[index]);
  assert.deepEqual(waits, [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 600, 600]);
  assert.deepEqual([log.dropped, Date.now()], [[["a", "ttl_expired", "NETWORK_ERROR"]], 86_400_000]);
});

test("emit never throws, and a bad event does not sink its batch", async () => {
  const { client, log } = watched();
  const loop = {};
  loop.self = loop;
  const inputs = [
    { action: "a", idempotencyKey: "taken" },
    null,
    { action: "loop", metadata: loop },
    { action: "huge", description: "x".repeat(600_000) },
    { action: "email", actor: { email: "nope" } },
    { action: "b" },
    { action: "large", metadata: { text: "x".repeat(9000) } },
    { action: "elsewhere", environment: "staging" },
    { action: "conflict", idempotency_key: "taken" },
    { action: "c" },
  ];
  for (const input of inputs) client.events.emit(input);
  assert.equal(await client.flush(), true);
  assert.deepEqual(log.delivered, ["a", "b", "c"]);
  assert.deepEqual(Object.fromEntries(log.dropped.map(([action, , code]) => [action, code])), {
    undefined: "VALIDATION_ERROR",
    loop: "VALIDATION_ERROR",
    huge: "EVENT_TOO_LARGE",
    email: "VALIDATION_ERROR",
    large: "EVENT_TOO_LARGE",
    elsewhere: "FORBIDDEN",
    conflict: "IDEMPOTENCY_CONFLICT",
  });
  assert.ok(log.dropped.every(([, reason]) => reason === "fatal_error"));
});

test("retries repeat the event as it was when emitted, whatever a proxy answers", async (t) => {
  const faults = [
    down,
    (reply) => reply.destroy(),
    (reply) => reply.writeHead(404).end("no backend"),
    (reply) => reply.writeHead(302, { Location: "/login" }).end(),
    (reply) => reply.end("<h1>Maintenance</h1>"),
    (reply) => reply.end('{"data":[]}'),
  ];
  const { baseUrl, batches } = await proxy(t, (reply, count) => faults[count - 1]?.(reply));
  const { client, log } = watched({ baseUrl });
  const input = { action: "kept", metadata: { state: "then" } };
  const before = new Date().toISOString();
  client.events.emit(input);
  const after = new Date().toISOString();
  input.metadata.state = "now";
  await client.flush();
  assert.equal(log.errors.length, faults.length);
  assert.equal(new Set(batches.map((batch) => JSON.stringify(batch))).size, 1);
  const [{ metadata, occurredAt }] = log.stored;
  assert.deepEqual(metadata, { state: "then" });
  assert.ok(before <= occurredAt && occurredAt <= after);
});

test("not even a flush cuts Retry-After short", async (t) => {
  for (const wait of ["3600", new Date(Date.now() + 3_600_000).toUTCString()]) {
    const { baseUrl, batches } = await proxy(t, (reply) => reply.writeHead(429, { "Retry-After": wait }).end());
    const refusals = new EventEmitter();
    const { client, emit } = watched({ baseUrl, resilience: { onError: () => refusals.emit("one") } });
    emit("a");
    await once(refusals, "one");
    assert.deepEqual([await client.flush(100), batches.length, client.events.queueSize()], [false, 1, 1]);
  }
});

test("a flush cuts the back-off short", async (t) => {
  const { baseUrl } = await proxy(t, (reply, count) => count === 1 && down(reply));
  const { client, emit, log } = watched({
    baseUrl,
    resilience: { minBackoffMs: 600_000, onError: () => client.flush(0) },
  });
  emit("a");
  await client.flush();
  assert.deepEqual(log.delivered, ["a"]);
});

test("a full queue drops its oldest event", async () => {
  const { client, emit, log } = watched({ resilience: { maxQueueSize: 2 } });
  emit("abc");
  await client.flush();
  assert.deepEqual([log.dropped, log.delivered], [[["a", "queue_full", undefined]], ["b", "c"]]);
});

test("batches shrink to fit a proxy's limit", async (t) => {
  const { baseUrl } = await proxy(t, (reply, _, events) => events.length > 2 && reply.writeHead(413).end());
  const { client, emit, log } = watched({ baseUrl });
  emit("abcdefg");
  await client.flush();
  assert.equal(log.delivered.join(""), "abcdefg");
});

test("what is left of a quota is used, and a wrong key is not retried", async () => {
  for (const [apiKey, delivered, code] of [
    [process.env.KEY_FOR_SEVEN_EVENTS, 7, "PLAN_LIMIT_REACHED"],
    ["nonsense", 0, "UNAUTHORIZED"],
  ]) {
    const { client, emit, log } = watched({ apiKey });
    emit("abcdefghij");
    await client.flush();
    const rest = [..."abcdefghij".slice(delivered)].map((action) => [action, "fatal_error", code]);
    assert.deepEqual([log.delivered.length, log.dropped], [delivered, rest]);
  }
});

test("a callback that throws stops nothing", async (t) => {
  const reported = t.mock.method(console, "error", () => {});
  const { client, emit } = watched({ resilience: { onDelivered: () => assert.fail("on purpose") } });
  emit("ab");
  assert.equal(await client.flush(), true);
  assert.equal(reported.mock.callCount(), 2);
});

test("without resilience each event gets one attempt", async (t) => {
  const warned = t.mock.method(console, "warn", () => {});
  const { baseUrl, batches } = await proxy(t, (reply, _, [event]) => event.action === "lost" && down(reply));
  const client = connect({ baseUrl, resilience: false });
  for (const input of [{ action: "lost" }, { action: "unqueued" }, undefined]) client.events.emit(input);
  await client.flush();
  assert.deepEqual([batches.length, warned.mock.callCount()], [2, 2]);
  assert.equal((await connect().events.list({ actions: ["lost", "unqueued"] })).data.length, 1);
});

test("a server that never finishes its answer times out", async (t) => {
  const { baseUrl } = await proxy(t, (reply) => reply.write("{") || true);
  await assert.rejects(connect({ baseUrl, timeoutMs: 50 }).events.create({ action: "a" }), failure("TIMEOUT", /50 ms/));
});
