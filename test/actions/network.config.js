import base from "../../vitest.config.js";

export default { test: { ...base.test, include: ["test/**/*.network.ts"], testTimeout: 600_000 } };
