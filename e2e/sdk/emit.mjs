// Emits events and kills the server at the two worst moments. Each server's process id arrives on standard input.
import { createInterface } from "node:readline";
import { setTimeout as pause } from "node:timers/promises";
import { Recalled } from "../../sdk/dist/esm/index.js";

const pids = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
const seen = { replies: 0, kills: 0, delivered: 0, dropped: 0, replays: 0 };

async function kill() {
  process.kill(Number((await pids.next()).value), "SIGKILL");
  console.log(`kill ${++seen.kills}`);
}

async function fetchAndKill(url, init) {
  // While a batch is on its way.
  const killing = seen.replies === 5 && seen.kills === 1 && pause(5).then(kill);
  const reply = await fetch(url, init).finally(() => killing);
  seen.replays += (await reply.clone().json()).replayed ?? 0;
  if (++seen.replies !== 2) return reply;
  // After a batch is stored, and before the client hears so.
  await kill();
  throw new Error("the reply was lost");
}

const client = new Recalled({
  baseUrl: process.env.RECALLED_URL,
  apiKey: process.env.RECALLED_API_KEY,
  fetch: fetchAndKill,
  resilience: {
    minBackoffMs: 20,
    maxBackoffMs: 200,
    onDelivered: () => seen.delivered++,
    onDrop: () => seen.dropped++,
  },
});
for (let n = 0; n < Number(process.argv[2]); n++) {
  client.events.emit({ action: "counted", description: String(n) });
  if (n % 50 === 49) await pause(1);
}
await client.flush(Infinity);
console.log(`flushed: ${seen.delivered} delivered, ${seen.dropped} dropped, replays: ${seen.replays > 0}`);
