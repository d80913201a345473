import { expect, test } from "vitest";
import { nextVersion } from "../../src/model/next-version.ts";

test.each([
  [1, "v1.2.3", "stable", "patch", "v1.2.4"],
  [1, "v1.2.3", "stable", "minor", "v1.3.0"],
  [1, "v1.2.3", "stable", "major", "v1.3.0"],
  [1, "v1.2.3", "stable", "none", null],
  [1, "v1.9.0 v1.10.0", "deprecated", "patch", "v1.10.1"],
  [1, "v1.2.3", "sunset", "patch", null],
  [1, "v1.2.3 v1.3.0-beta.1", "stable", "patch", "v1.3.0"],
  [1, "v1.2.3 v1.3.0-beta.1", "stable", "none", null],
  [1, "v1.0.0-rc.2", "stable", "none", "v1.0.0"],
  [1, "v1.0.0", "beta", "minor", "v1.1.0-beta.1"],
  [1, "v1.2.3 v1.2.4-beta.2", "beta", "minor", "v1.3.0-beta.1"],
  [1, "v1.0.0-beta.9 v1.0.0-beta.10", "beta", "major", "v1.0.0-beta.11"],
  [1, "v1.0.0-alpha.3", "beta", "patch", "v1.0.0-beta.1"],
  [1, "v1.0.0-rc.1", "beta", "patch", "v1.0.0-rc.2"],
  [2, "v2.0.0-alpha.1", "experimental", "major", "v2.0.0-alpha.2"],
  [0, "v0.3.1", "experimental", "major", "v0.4.0"],
  [0, "v0.3.1", "beta", "minor", "v0.4.0"],
  [0, "v0.3.1", "experimental", "patch", "v0.3.2"],
  [0, "", "experimental", "minor", "v0.1.0"],
  [2, "", "stable", "minor", "v2.0.0"],
  [2, "", "beta", "minor", "v2.0.0-beta.1"],
] as const)("v%i after [%s], %s, %s change: %s", (major, released, lifecycle, bump, expected) => {
  expect(nextVersion({ major, released: released.split(" ").filter(Boolean), lifecycle, bump })).toBe(
    expected,
  );
});
