import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** A check of one file against the library's sources, by a new checker each time. */
async function checking(file) {
  const { default: ts } = await import("typescript");
  const { config } = ts.readConfigFile(here("../../tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, here("../.."));
  return () => {
    const program = ts.createProgram([file], options);
    const faults = program.getSemanticDiagnostics(program.getSourceFile(file));
    if (faults.length > 0)
      throw new Error(ts.flattenDiagnosticMessageText(faults[0].messageText, "\n"));
  };
}

export const rows = {
  chain: {
    title: "type check of a 20-step chain",
    peer: "a file that only imports",
    tolerance: null,
    prepare: () => checking(here("../../test/types/chain.ts")),
    versus(_, folder) {
      writeFileSync(join(folder, "empty.mts"), 'import "dimwise";');
      return checking(join(folder, "empty.mts"));
    },
  },
};
