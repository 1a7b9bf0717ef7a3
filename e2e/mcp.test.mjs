import assert from "node:assert/strict";
import { test } from "node:test";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";

const { RECALLED_URL, RECALLED_API_KEY, WRITE_ONLY_KEY, READ_ONLY_KEY, STRANGER_KEY, FREE_KEY, EVENT_ID } = process.env;
const exactMetadata = '{"zz":1.0,"a":1983516295378495150,"e":1e-7}';

async function connect(t, key) {
  const client = new Client({ name: "test", version: "1" });
  const requestInit = { headers: { Authorization: `Bearer ${key}` } };
  await client.connect(new StreamableHTTPClientTransport(new URL(`${RECALLED_URL}/v1/mcp`), { requestInit }));
  t.after(() => client.close());
  return client;
}

async function call(client, name, args) {
  const result = await client.callTool({ name, arguments: args });
  return (result.isError ? "refused " : "") + result.content[0].text;
}

// Each tool with arguments, and text that its result must hold.
const reads = {
  get_recent_events: [{ limit: 100 }, exactMetadata],
  list_events: [{ actor_id: "ada", metadata: { zz: "1.0" }, include_total: true }, '"total":1'],
  search_events: [{ q: "INVOICE", filter: { "==": [{ var: "actor.id" }, "ada"] } }, exactMetadata],
  retrieve_event: [{ id: EVENT_ID }, exactMetadata],
  get_event_receipt: [{ id: EVENT_ID }, `${RECALLED_URL}/receipts/${EVENT_ID}`],
  verify_chain: [{}, '"ok":true,"verified":4'],
  usage_summary: [undefined, '"count":4'],
  list_actions_summary: [{ days: 2 }, '{"action":"user.login","count":3,"share":0.75}'],
};
const others = {
  get_project_info: [{}, `"prefix":"${RECALLED_API_KEY.slice(0, 17)}"`],
  delete_actor: [{ actor_id: "ada" }, '"events_as_actor":{"count":1'],
  audit_actor_plan: [{ actor_id: "ada", days: 7 }, 'on_behalf_of="ada"'],
  investigate_incident_plan: [{ at: "2026-03-01T10:00Z", window_minutes: 5 }, "date_from=2026-03-01T09:55:00.000Z"],
  compliance_check: [{}, "ISO 27001"],
  get_setup_guide: [{ language: "fr" }, "Que faut-il journaliser"],
};

test("every tool", async (t) => {
  const client = await connect(t, RECALLED_API_KEY);
  const { tools } = await client.listTools();
  assert.equal(tools.length, 14);
  for (const { name, annotations } of tools) {
    const [args, expected] = reads[name] ?? others[name];
    const text = await call(client, name, args);
    assert.ok(text.includes(expected) && !text.startsWith("refused"), `${name}: ${text}`);
    assert.equal(annotations.destructiveHint, name === "delete_actor");
    assert.equal(annotations.readOnlyHint, name !== "delete_actor");
  }
  assert.match(await call(client, "list_events", { actr_id: "ada" }), /^refused .*actr_id/);
  assert.match(await call(client, "search_events", {}), /^refused .*q is required/);
  assert.match(await call(client, "get_recent_events", { limit: 101 }), /^refused .*limit/);
});

test("every resource and prompt", async (t) => {
  const client = await connect(t, RECALLED_API_KEY);
  const texts = {};
  for (const { uri } of (await client.listResources()).resources) {
    texts[uri] = (await client.readResource({ uri })).contents[0].text;
  }
  assert.equal(JSON.parse(texts["recalled://project/info"]).project.name, "Test project");
  assert.equal(JSON.parse(texts["recalled://usage/current"]).count, 4);
  assert.ok(texts["recalled://events/recent"].includes(exactMetadata));

  const toolNames = new Set((await client.listTools()).tools.map((tool) => tool.name));
  const given = { audit_actor: { actor_id: "ada" }, investigate_incident: { at: "2026-03-01", focus: "refund" } };
  const { prompts } = await client.listPrompts();
  assert.equal(prompts.length, 3);
  for (const { name } of prompts) {
    const plan = (await client.getPrompt({ name, arguments: given[name] })).messages[0].content.text;
    const named = [...plan.matchAll(/[Cc]all (\w+)/g)].map((match) => match[1]);
    assert.ok(named.length > 3 && named.every((tool) => toolNames.has(tool)), plan);
  }
  await assert.rejects(client.getPrompt({ name: "audit_actor" }), /actor_id is required/);
});

test("a key reaches no further than over REST", async (t) => {
  const writer = await connect(t, WRITE_ONLY_KEY);
  const stranger = await connect(t, STRANGER_KEY);
  for (const [name, [args]] of Object.entries(reads)) {
    assert.match(await call(writer, name, args), /^refused FORBIDDEN.*events:read/);
    assert.doesNotMatch(await call(stranger, name, args), /invoice|user\.login|"(count|verified)":4/);
  }
  await assert.rejects(writer.readResource({ uri: "recalled://events/recent" }), /events:read/);
  const erase = { actor_id: "ada", confirm: true };
  assert.match(await call(await connect(t, READ_ONLY_KEY), "delete_actor", erase), /^refused FORBIDDEN/);
  assert.match(await call(stranger, "delete_actor", erase), /"anonymized_events":0/);
  await assert.rejects(connect(t, FREE_KEY), /the free plan does not include MCP/);
  await assert.rejects(connect(t, "rec_live_abcd1234_unknown"), /INVALID_API_KEY/);

  assert.match(await call(await connect(t, RECALLED_API_KEY), "delete_actor", erase), /"anonymized_events":1/);
});
