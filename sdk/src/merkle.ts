import { type Bytes, sha256, toHex } from "./bytes.js";

export interface Tree {
  size: number;
  root: Bytes;
}

export const leafHash = (leaf: Bytes): Promise<Bytes> => sha256([0], leaf);

/** Whether `path` leads from the leaf hash at `index` to the root of an RFC 6962 tree. */
export async function isIncluded({ size, root }: Tree, index: number, leaf: Bytes, path: Bytes[]): Promise<boolean> {
  if (!Number.isSafeInteger(size) || !Number.isInteger(index) || index < 0 || index >= size) return false;
  const sides = siblingSides(index, size);
  if (sides.length !== path.length || [leaf, ...path].some((hash) => hash.length !== 32)) return false;
  let hash = leaf;
  for (const [level, sibling] of path.entries()) {
    hash = await (sides[level] === "left" ? sha256([1], sibling, hash) : sha256([1], hash, sibling));
  }
  return toHex(hash) === toHex(root);
}

/** Where each sibling lies, from the leaf up. The last node of a level of odd width has none. */
function siblingSides(index: number, width: number): ("left" | "right")[] {
  if (width === 1) return [];
  const above = siblingSides(Math.floor(index / 2), Math.ceil(width / 2));
  if (index % 2 === 1) return ["left", ...above];
  return index + 1 < width ? ["right", ...above] : above;
}
