import { members } from "./json.js";

/** One field's values as JSON text; a side on which the field is absent is undefined. */
export interface Change {
  path: string;
  before: string | undefined;
  after: string | undefined;
}

const isObject = (json: string | undefined) => json?.[0] === "{";
const isNothing = (json: string | undefined) => json === undefined || json === "null";
const join = (path: string, name: string) => (path ? `${path}.${name}` : name);

/** What differs between each pair of `before` and `after` in the metadata, at any depth. */
export function changesIn(metadata: string, path = ""): Change[] {
  const fields = members(metadata);
  if (fields.has("before") && fields.has("after")) return compare(path, fields.get("before"), fields.get("after"));
  return [...fields].flatMap(([name, value]) => changesIn(value, join(path, name)));
}

function compare(path: string, before: string | undefined, after: string | undefined): Change[] {
  if (before === after) return [];
  const [old, current] = [members(before), members(after)];
  const names = new Set([...old.keys(), ...current.keys()]);
  if (names.size === 0 || ![before, after].every((side) => isObject(side) || isNothing(side))) {
    return [{ path, before, after }];
  }
  return [...names].flatMap((name) => compare(join(path, name), old.get(name), current.get(name)));
}
