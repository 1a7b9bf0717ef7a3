// Reads valid JSON as text. JSON.parse rounds long numbers, rewrites 1.0 as 1, and moves keys that look like integers.

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{[]\s*[}\]]|[{}[\],:]|[^\s"{}[\],:]+/g;

const opens = (token: string) => token === "{" || token === "[";
const closes = (token: string) => token === "}" || token === "]";

/** The text of each member of an object by its name, or of an array by its index. Other values have none. */
export function members(json = ""): Map<string, string> {
  const found = new Map<string, string>();
  let depth = 0;
  let start = 0;
  let name: string | undefined;
  for (const { 0: token, index } of json.matchAll(TOKEN)) {
    if (depth === 1 && token === ":") {
      name = JSON.parse(json.slice(start, index));
      start = index + 1;
    } else if (depth === 1 && (token === "," || closes(token))) {
      found.set(name ?? String(found.size), json.slice(start, index).trim());
      start = index + 1;
    }
    if (opens(token) && ++depth === 1) start = index + 1;
    if (closes(token)) depth--;
  }
  return found;
}

/** Lays JSON out with one member a line, changing nothing but white space. */
export function indent(json: string): string {
  let depth = 0;
  const newline = () => `\n${"  ".repeat(depth)}`;
  const layOut = (token: string) => {
    depth += Number(opens(token)) - Number(closes(token));
    if (opens(token) || token === ",") return token + newline();
    if (closes(token)) return newline() + token;
    return token === ":" ? ": " : token;
  };
  return (json.match(TOKEN) ?? []).map(layOut).join("");
}
