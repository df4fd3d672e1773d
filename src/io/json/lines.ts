/** The keys and positions that lead to a value. */
export type JsonPath = readonly (string | number)[];

/** A string, with its colon if it is a key; a bracket or a comma; or any other value. */
const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[[\]{},]|[^\s[\]{},]+/g;

/** The line of valid JSON on which a value starts, or the nearest value around it if it is absent. */
export function lineOf(text: string, path: JsonPath): number {
  const here: (string | number)[] = [];
  let start = 0;
  for (const { 0: token, 1: key, 2: colon, index } of text.matchAll(TOKEN)) {
    const last = here.length - 1;
    if (colon) here[last] = JSON.parse(key) as string;
    else if (token === "]" || token === "}") here.pop();
    else if (token === ",") {
      if (typeof here[last] === "number") here[last]++;
    } else {
      // Of two members with one name, the last counts.
      if (here.every((step, k) => step === path[k])) start = index;
      if (token === "[" || token === "{") here.push(token === "[" ? 0 : "");
    }
  }
  return text.slice(0, start).split(/\r\n?|\n/).length;
}
