import sdk = require("recalled-client");
import react = require("recalled-client/react");

export const props: react.RecalledFeedProps = { baseUrl: "/", theme: "dark" };

// @ts-expect-error There is no default host.
new sdk.Recalled({ apiKey: "key" });
