import { fromBase64, sha256, toHex, utf8 } from "./bytes.js";
import { openCheckpoint, parseKey, type SigningKey } from "./checkpoint.js";
import { invalid, wrap } from "./errors.js";
import { isIncluded, leafHash } from "./merkle.js";

const MAX_RECEIPT_LENGTH = 1 << 20;

/** A receipt as the server gives it. A public one has `valid` and `actor_type`, and none of the other optional fields. */
export interface Receipt {
  event_id: string;
  action: string;
  occurred_at: string;
  hash: string;
  prev_hash: string | null;
  signature: string;
  proof: { payload: string; inclusion: string[]; checkpoint: string };
  type?: string;
  actor?: { type: string | null; id: string | null };
  target?: { type: string; id: string } | null;
  verification_url?: string;
  view_url?: string;
  valid?: boolean;
  actor_type?: string | null;
}

/** All that a receipt proves. The ids of the actor and target are not among it: only an evidence bundle opens those. */
export interface VerifiedReceipt {
  id: string;
  action: string;
  actorType: string | null;
  occurredAt: string;
  recordedAt: string;
  log: string;
  seq: number;
  /** How many events the signed checkpoint covers. */
  logSize: number;
}

/**
 * Checks, without the network, that one of `keys` signed a log that holds the event, and that the fields shown are the
 * signed ones. It takes either kind of receipt, parsed or as saved, with or without `data` around it.
 */
export async function verifyReceipt(
  saved: Receipt | { data: Receipt } | string,
  keys: string | string[],
): Promise<VerifiedReceipt> {
  const trusted = await Promise.all([keys].flat().map(parseKey));
  if (trusted.length === 0) throw invalid("keys", "must hold at least one signing key");
  try {
    return await check(parseReceipt(typeof saved === "string" ? saved : JSON.stringify(saved)), trusted);
  } catch (cause) {
    throw wrap(cause, "INVALID_RECEIPT", "the receipt is not valid");
  }
}

function parseReceipt(saved: string): Receipt {
  if (saved.length > MAX_RECEIPT_LENGTH) throw new Error(`it is over ${MAX_RECEIPT_LENGTH} characters`);
  const json = saved.trim();
  const file = JSON.parse(json);
  if (repeatsName(json)) throw new Error("it gives a field twice");
  if (file?.data && (file.action || file.event_id)) throw new Error("it has fields both inside and outside its data");
  const receipt = file?.data ?? file;
  if (typeof receipt?.proof?.payload !== "string" || !Array.isArray(receipt.proof.inclusion))
    throw new Error("it has no proof");
  return receipt;
}

/** JSON.parse keeps the last of two fields of one name, where a person reads the first. */
function repeatsName(json: string): boolean {
  const colons = json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"/g, "").split(":").length - 1;
  let names = 0;
  JSON.parse(json, function (this: unknown, _, value) {
    if (!Array.isArray(this)) names++;
    return value;
  });
  // The reviver is called once more, for the whole document.
  return names - 1 !== colons;
}

async function check(receipt: Receipt, keys: SigningKey[]): Promise<VerifiedReceipt> {
  const { proof } = receipt;
  const checkpoint = await openCheckpoint(proof.checkpoint, keys);
  const { v, id, action, actorType, occurredAt, recordedAt, log, seq } = JSON.parse(proof.payload);
  const hash = await sha256(utf8((receipt.prev_hash ?? "") + proof.payload));
  if (v !== 1) throw new Error("its payload is not of format 1");
  if (toHex(hash) !== receipt.hash) throw new Error("its hash is not that of the payload and prev_hash");
  if (log !== checkpoint.log) throw new Error("its checkpoint belongs to another log");
  if (!(await isIncluded(checkpoint, seq - 1, await leafHash(hash), proof.inclusion.map(fromBase64)))) {
    throw new Error("its inclusion proof does not lead to the checkpoint's root");
  }
  const verified = { id, action, actorType, occurredAt, recordedAt, log, seq, logSize: checkpoint.size };
  checkShown(receipt, verified);
  return verified;
}

function checkShown(receipt: Receipt, signed: VerifiedReceipt): void {
  const agreements = {
    event_id: receipt.event_id === signed.id,
    action: receipt.action === signed.action,
    occurred_at: receipt.occurred_at === signed.occurredAt,
    "actor.type": !receipt.actor || (receipt.actor.type ?? null) === signed.actorType,
    actor_type: receipt.actor_type === undefined || receipt.actor_type === signed.actorType,
  };
  for (const [field, agrees] of Object.entries(agreements)) {
    if (!agrees) throw new Error(`its ${field} is not what the payload records`);
  }
  if (receipt.valid === false) throw new Error("the server itself marked it so");
}
