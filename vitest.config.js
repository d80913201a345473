import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/toolchains/**"],
    globalSetup: ["test/support/scratch.ts", "test/support/build.ts"],
    restoreMocks: true,
    // Vitest otherwise empties every style sheet, and the site imports its own as text.
    css: true,
    // Many tests start real git, buf and Node processes, and wait for them.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
