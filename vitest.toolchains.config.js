import { defineConfig } from "vitest/config";
import base from "./vitest.config.js";

/** The suites that need more than Node and git. .ci/run installs what they use. */
export default defineConfig({
  test: {
    ...base.test,
    include: ["test/toolchains/**/*.test.ts"],
    exclude: [],
    // These also wait for servers and downloads.
    maxWorkers: 3,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
