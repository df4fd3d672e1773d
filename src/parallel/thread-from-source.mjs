// A thread's entry when the package runs from its TypeScript sources. It is not part of the build.
import { fileURLToPath } from "node:url";
import { register } from "tsx/esm/api";

register({ tsconfig: fileURLToPath(new URL("../../tsconfig.json", import.meta.url)) });

export default (await import("./thread.ts")).default;
