const { Recalled } = require("recalled-client");

const [baseUrl, apiKey] = process.argv.slice(2);
const client = new Recalled({ baseUrl, apiKey });
client.events.emit({ action: "required" });
client.flush().then(async (flushed) => {
  const { data } = await client.events.list({ action: "required" });
  console.log(`${flushed} ${data.length}`);
});
