// These install packages from npm's registry, so they are a suite of their own: `npm run test:network`.
import base from "../../vitest.config.js";

const own = {
  include: ["test/install/*.network.ts"],
  globalSetup: ["test/support/scratch.ts", "test/install/pack.ts"],
};

// All start at once, since the longest mostly waits for the disk and the registry.
export default { test: { ...base.test, ...own, maxWorkers: 4, testTimeout: 900_000 } };
