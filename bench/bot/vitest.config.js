export default {
  test: { include: ["bench/bot/measure.ts"], globalSetup: ["test/support/scratch.ts"], testTimeout: 600_000 },
};
