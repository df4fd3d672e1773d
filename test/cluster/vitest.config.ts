import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

// These tests need redis-server on the path, and use the built package, as the workers do.
export default defineConfig({
  test: {
    root: fileURLToPath(new URL("../..", import.meta.url)),
    include: ["test/cluster/**/*.test.ts"],
    server: { deps: { external: [/\/dist\//] } },
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
