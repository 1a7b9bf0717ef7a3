import assert from "node:assert/strict";
import { createHash, createHmac, generateKeyPairSync, sign } from "node:crypto";
import { test } from "node:test";
import { verifyReceipt, verifyWebhook } from "../../sdk/dist/esm/index.js";
import { baseUrl, connect, failure } from "./helpers.mjs";

const client = connect();

/** A signing key of another server, with the same name as ours. */
function stranger() {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const raw = Buffer.concat([Buffer.of(1), Buffer.from(publicKey.export({ format: "jwk" }).x, "base64url")]);
  const id = createHash("sha256").update("recalled\n").update(raw).digest().subarray(0, 4);
  return {
    key: `recalled+${id.toString("hex")}+${raw.toString("base64")}`,
    line: (text) => `— recalled ${Buffer.concat([id, sign(null, Buffer.from(text), privateKey)]).toString("base64")}\n`,
  };
}

test("receipts of both kinds verify wherever their event is in the tree", async () => {
  const keys = await client.signingKeys();
  const events = await client.events.createBatch(Array(13).fill({ action: 'say: "é"', actor: { type: "agent" } }));
  for (const { id, seq, action, occurredAt } of events) {
    const verified = await verifyReceipt(await client.events.receipt(id), keys);
    assert.deepEqual(verified, { ...verified, id, seq, action, occurredAt, logSize: events.at(-1).seq });
    const saved = await (await fetch(`${baseUrl}/v1/receipts/${id}`)).text();
    assert.deepEqual(await verifyReceipt(`\uFEFF${saved}`, keys[0]), verified);
  }
});

test("one trusted signature among several is enough, and none is not", async () => {
  const [keys, other] = [await client.signingKeys(), stranger()];
  const receipt = await client.events.receipt((await client.events.create({ action: "signed" })).id);
  await assert.rejects(verifyReceipt(receipt, other.key), failure("INVALID_RECEIPT", /not signed by the given key/));
  await assert.rejects(verifyReceipt(receipt, "nonsense"), failure("VALIDATION_ERROR", /^keys/));
  receipt.proof.checkpoint += other.line(`${receipt.proof.checkpoint.split("\n\n")[0]}\n`);
  for (const key of [keys, other.key]) assert.equal((await verifyReceipt(receipt, key)).action, "signed");
});

test("an altered receipt is refused", async () => {
  const keys = await client.signingKeys();
  const [event] = await client.events.createBatch([{ action: "paid" }, { action: "later" }]);
  const genuine = await client.events.receipt(event.id);
  const withProof = (changes) => ({ ...genuine, proof: { ...genuine.proof, ...changes } });
  const payload = genuine.proof.payload.replace("paid", "void");
  const hash = createHash("sha256")
    .update(genuine.prev_hash + payload)
    .digest("hex");
  for (const [altered, message] of [
    [{ ...genuine, action: "void" }, /action/],
    [{ ...genuine, event_id: "other" }, /event_id/],
    [{ ...genuine, occurred_at: "2020-01-01T00:00:00.000Z" }, /occurred_at/],
    [{ ...genuine, actor: { type: "admin" } }, /actor\.type/],
    [{ ...genuine, actor_type: "admin" }, /actor_type/],
    [{ ...genuine, valid: false }, /server itself/],
    [{ ...genuine, prev_hash: null }, /hash is not/],
    [{ ...withProof({ payload }), action: "void" }, /hash is not/],
    [{ ...withProof({ payload }), action: "void", hash }, /inclusion proof/],
    [withProof({ inclusion: genuine.proof.inclusion.slice(1) }), /inclusion proof/],
    [withProof({ checkpoint: genuine.proof.checkpoint.replace(/\n\d+\n/, "\n999\n") }), /signature is wrong/],
    [withProof({ checkpoint: "" }), /not one of a Recalled log/],
    [{ action: "void", data: genuine }, /inside and outside/],
    [JSON.stringify(genuine).replace("{", '{"action":"void",'), /twice/],
    [" ".repeat(2 ** 20 + 1), /over/],
    [null, /no proof/],
  ]) {
    await assert.rejects(verifyReceipt(altered, keys), failure("INVALID_RECEIPT", message));
  }
});

test("a webhook must be recent and signed with the secret", async () => {
  const [secret, body] = [
    "whsec_é",
    '{"id":"whd_1","type":"event.created","event":{"action":"é","metadata":{"n":1.0}}}',
  ];
  const signedAt = (seconds) => ({
    "x-recalled-timestamp": String(seconds),
    "x-recalled-signature": `v1=${createHmac("sha256", secret).update(`${seconds}.${body}`).digest("hex")}`,
  });
  const now = Math.floor(Date.now() / 1000);
  const request = { body, secret, headers: signedAt(now) };
  for (const form of [
    {},
    { body: Buffer.from(body), secret: ["old", secret] },
    { body: await new Response(body).arrayBuffer(), headers: new Headers(request.headers) },
    { headers: signedAt(now - 3600), toleranceSeconds: 7200 },
  ]) {
    assert.equal((await verifyWebhook({ ...request, ...form })).event.metadataText, '{"n":1.0}');
  }
  for (const [change, code, message] of [
    [{ body: `${body} ` }, "INVALID_SIGNATURE", /signature is not/],
    [{ secret: "other" }, "INVALID_SIGNATURE", /signature is not/],
    [
      { headers: { ...request.headers, "x-recalled-timestamp": `${now + 1}` } },
      "INVALID_SIGNATURE",
      /signature is not/,
    ],
    [{ headers: signedAt(now - 3600) }, "INVALID_SIGNATURE", /300 s from now/],
    [{ headers: signedAt(now + 3600) }, "INVALID_SIGNATURE", /300 s from now/],
    [{ headers: {} }, "INVALID_SIGNATURE", /missing/],
    [{ secret: undefined }, "VALIDATION_ERROR", /^secret/],
    [{ body: JSON.parse(body) }, "VALIDATION_ERROR", /not parsed JSON/],
  ]) {
    await assert.rejects(verifyWebhook({ ...request, ...change }), failure(code, message));
  }
});
