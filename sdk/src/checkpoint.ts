import { type Bytes, fromBase64, sha256, toHex, utf8 } from "./bytes.js";
import { invalid } from "./errors.js";
import type { Tree } from "./merkle.js";

const ED25519 = 1;
const MAX_SIGNATURES = 100;

export interface Checkpoint extends Tree {
  log: string;
}

export interface SigningKey {
  name: string;
  id: string;
  publicKey: CryptoKey;
}

/** Reads a verifier key of a signed note: `<name>+<id>+<base64 of the algorithm and the key>`. */
export async function parseKey(text: string): Promise<SigningKey> {
  const [, name = "", id, encoded = ""] =
    /^([^+\s]+)\+([0-9a-f]{8})\+([A-Za-z0-9+/]{44})$/.exec(String(text).trim()) ?? [];
  const key = fromBase64(encoded);
  if (key[0] !== ED25519 || toHex(await sha256(utf8(`${name}\n`), key)).slice(0, 8) !== id) {
    throw invalid("keys", "must be signing keys of the server; one looks like recalled+1a2b3c4d+AbCd…");
  }
  return { name, id, publicKey: await crypto.subtle.importKey("raw", key.slice(1), "Ed25519", false, ["verify"]) };
}

/** Reads a signed note that one of the keys has signed. Other keys' signatures are passed over. */
export async function openCheckpoint(note: string, keys: SigningKey[]): Promise<Checkpoint> {
  const [, text, log = "", size, root = "", signatures = ""] =
    /^(recalled\/(\S+)\n(0|[1-9]\d{0,15})\n(\S{44})\n)\n((?:— \S+ \S+\n)+)$/.exec(note) ?? [];
  const lines = signatures.split("\n").slice(0, -1);
  if (!text || lines.length > MAX_SIGNATURES) throw new Error("its checkpoint is not one of a Recalled log");
  const verdicts = await Promise.all(lines.flatMap((line) => checkSignature(line, utf8(text), keys)));
  if (verdicts.length === 0) throw new Error("its checkpoint is not signed by the given key");
  if (verdicts.includes(false)) throw new Error("its checkpoint's signature is wrong");
  return { log, size: Number(size), root: fromBase64(root) };
}

/** One verdict for each key that the line claims to be by. */
function checkSignature(line: string, text: Bytes, keys: SigningKey[]): Promise<boolean>[] {
  const [, name, encoded = ""] = line.split(" ");
  const signature = fromBase64(encoded);
  return keys
    .filter((key) => key.name === name && key.id === toHex(signature.slice(0, 4)))
    .map((key) => crypto.subtle.verify("Ed25519", key.publicKey, signature.slice(4), text));
}
