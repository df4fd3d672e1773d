// Runs examples/NAME/main.ts: `npm run example NAME`.
import { existsSync, readdirSync } from "node:fs";

const mainOf = (name) => new URL(`../examples/${name}/main.ts`, import.meta.url);
const names = readdirSync(new URL("../examples", import.meta.url)).filter((name) =>
  existsSync(mainOf(name)),
);

if (names.includes(process.argv[2])) await import(mainOf(process.argv[2]));
else {
  console.error(`Name an example: ${names.join(", ")}.`);
  process.exitCode = 1;
}
