import { Recalled, verifyReceipt } from "recalled-client";

const [baseUrl, apiKey] = process.argv.slice(2);
const client = new Recalled({ baseUrl, apiKey });
const event = await client.events.create({ action: "imported" });
const verified = await verifyReceipt(await client.events.receipt(event.id), await client.signingKeys());
console.log(`${verified.id === event.id} ${verified.seq}`);
