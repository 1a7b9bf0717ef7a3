// Runs the inclusion check, which the package does not export, on a file of RFC 6962 vectors. It is bundled first.
import { fromBase64 } from "../../sdk/src/bytes.ts";
import { isIncluded } from "../../sdk/src/merkle.ts";

const lines = process.getBuiltinModule("node:fs").readFileSync(process.argv[2], "utf8").trim().split("\n");
const vectors = lines.map((line) => JSON.parse(line)).filter(({ kind }) => kind === "inclusion");

async function agrees({ treeSize, root, leafIdx, leafHash, proof, wantErr }) {
  const tree = { size: treeSize, root: fromBase64(root ?? "") };
  const path = (proof ?? []).map((hash) => fromBase64(hash ?? ""));
  return (await isIncluded(tree, leafIdx, fromBase64(leafHash ?? ""), path)) !== wantErr;
}

Promise.all(vectors.map(agrees)).then((all) => console.log(`${all.filter(Boolean).length} of ${all.length} agree`));
