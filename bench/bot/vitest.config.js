export default { test: { include: ["bench/bot/measure.ts"], testTimeout: 600_000 } };
