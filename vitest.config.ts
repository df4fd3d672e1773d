import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import tsconfig from "./tsconfig.json" with { type: "json" };

/** The package's own entries, pointed at their sources. */
export const alias = Object.entries(tsconfig.compilerOptions.paths).map(([entry, [path]]) => ({
  find: new RegExp(`^${entry}$`),
  replacement: fileURLToPath(new URL(path, import.meta.url)),
}));

export default defineConfig({
  resolve: { alias },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/interop/**", "test/cluster/**", "test/browser/**", "test/package/**"],
    // Loading the library once for each file would take most of the run. Tests undo what they register.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
