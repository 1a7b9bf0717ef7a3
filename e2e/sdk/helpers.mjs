import assert from "node:assert/strict";
import { isRecalledError, Recalled } from "../../sdk/dist/esm/index.js";

export const { RECALLED_URL: baseUrl, RECALLED_API_KEY: apiKey } = process.env;

export const connect = (options) => new Recalled({ baseUrl, apiKey, ...options });

/** For assert.throws and assert.rejects. */
export const failure = (code, message) => (error) => {
  assert.ok(isRecalledError(error), error);
  assert.equal(error.code, code, error.message);
  assert.match(error.message, message);
  return true;
};

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
