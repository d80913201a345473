import base from "../../../vitest.config.js";

/** Every generator and registry client. Their downloads and builds take minutes, so CI leaves them out. */
export default {
  test: { ...base.test, include: ["test/**/*.wide.ts"], exclude: [], testTimeout: 3_000_000 },
};
