import fs from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { check } from "../../../src/index.ts";
import { Repo } from "../../support/repo.ts";
import { filesOf, movedBack, removedFile } from "./edits.ts";

const settingsFile = ".github/api-steward.yml";

// Users keep fingerprints in `accept`. Where this fails, mend the code: never the list.
test("the fingerprints that users have accepted still name their changes", async () => {
  const { accept } = parse(fs.readFileSync(new URL("accepted.yml", import.meta.url), "utf8"));
  const repo = new Repo({
    ...filesOf("old"),
    [removedFile]: "type Query { a: Int }",
    [settingsFile]: movedBack("deprecated"),
  });
  repo.write({
    ...filesOf("new", "\n\n"),
    [removedFile]: null,
    [settingsFile]: { ...movedBack("stable"), accept },
  });

  const { apis } = await check({ cwd: repo.dir, failOn: "dangerous" });

  const facts = apis.flatMap(({ changes, findings }) => [...changes, ...findings]);
  const named = facts.flatMap(({ accepted, fingerprint, rule }) =>
    accepted ? { fingerprint, reason: rule } : [],
  );
  expect(named).toEqual(expect.arrayContaining(accept));
  expect(accept.length).toBeGreaterThan(50);
});
