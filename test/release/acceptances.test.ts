import { expect, test } from "vitest";
import type { NewRelease } from "../../src/release/plan.ts";
import { check } from "../support/run.ts";
import { settingsFile } from "../support/specs.ts";
import { file, id, messageOf, order, outcome, prepare, promote, released } from "./support.ts";

test("an accept entry holds for its change after it is tidied away, and is named in the tag and the notes", async () => {
  const repo = released();
  repo.write({ [file]: order(["a"]) });
  const { fingerprint } = (await check(repo)).apis[0]!.changes[0]!;
  repo.commit({
    [settingsFile]: `accept: [{ fingerprint: ${fingerprint}, reason: "Unused.\\nLifecycle: sunset" }]`,
  });
  repo.commit({ [settingsFile]: null });
  const [release] = (await prepare(repo)).apis as NewRelease[];
  expect(release).toMatchObject({ tag: `${id}/v1.1.0`, notes: expect.stringContaining("Unused.") });
  expect(messageOf(repo, release!.tag).split("\n")).toContain(
    `Accepted: ${fingerprint} by ${settingsFile}: Unused. Lifecycle: sunset`,
  );
});

test("two steps that narrow one limit are accepted only where both were", async () => {
  const repo = released({ [file]: order(["a"]) });
  const steps = [50, 20].map((limit) => repo.commit({ [file]: order(["a"], limit) }));
  const withLabelOn = (commits: string[]) => ({
    past: {
      labelled: async (commit: string) => (commits.includes(commit) ? [{ by: "ana", reason: "Label" }] : []),
    },
  });
  expect(await outcome(prepare(repo, withLabelOn(steps.slice(1))))).toMatch(/^refused/);
  expect(await outcome(prepare(repo, withLabelOn(steps)))).toBe(`${id}/v1.1.0`);
});

test("a break that was merged while the API was beta does not block it once it is stable", async () => {
  const repo = released({}, "v1.0.0-beta.1");
  repo.commit({ [file]: order(["a"]) });
  repo.commit({ [settingsFile]: `apis: [{ id: ${id}, lifecycle: stable }]` });
  expect(await outcome(prepare(repo))).toBe(`${id}/v1.0.0`);
});

test("a break that is merged after a promotion blocks", async () => {
  const repo = released({}, "v1.0.0-beta.1");
  await promote(repo, "stable");
  repo.commit({ [file]: order(["a"]) });
  expect(await outcome(prepare(repo))).toMatch(/^refused: It is stable/);
});

test("a commit cannot excuse its own break by moving the lifecycle back", async () => {
  const repo = released();
  repo.commit({ [file]: order(["a"]), [settingsFile]: `apis: [{ id: ${id}, lifecycle: beta }]` });
  const result = await prepare(repo);
  expect(await outcome(result)).toMatch(/^refused/);
  expect(result.report?.apis[0]?.findings).toMatchObject([
    { rule: "lifecycle-moved-backward", blocked: true },
  ]);
});
