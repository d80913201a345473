export default { test: { include: ["bench/action/measure.ts"], testTimeout: 600_000 } };
