export default {
  test: {
    include: ["bench/action/measure.ts"],
    globalSetup: "test/support/scratch.ts",
    testTimeout: 600_000,
  },
};
