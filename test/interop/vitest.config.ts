import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { alias } from "../../vitest.config.js";

export default defineConfig({
  root: fileURLToPath(new URL("../..", import.meta.url)),
  resolve: { alias },
  test: {
    include: ["test/interop/**/*.test.ts"],
    // One worker and one module graph, so that all the files share one Python process.
    isolate: false,
    maxWorkers: 1,
    // The first call may have to install the peers.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
