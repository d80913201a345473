import { expect, test } from "vitest";
import { isPrerelease } from "../../src/model/release.ts";
import { ageOf } from "../../src/model/words.ts";

test.each([
  ["v1.0.0-beta.1", true],
  ["1.0.0-rc.1+build", true],
  ["v1.0.0", false],
  ["v1.0.0+build-7", false],
  ["feature-branch", false],
])("%s is a prerelease: %s", (version, expected) => {
  expect(isPrerelease(version)).toBe(expected);
});

test("an age is given in its largest unit, and a clock that ran backwards gives the least", () => {
  expect([-5, 60, 7199, 172_800].map(ageOf)).toEqual(["under a minute", "1 minute", "1 hour", "2 days"]);
});
