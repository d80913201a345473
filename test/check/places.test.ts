// Where people run the command. Every test's folder has a space in its name.
import { expect, test } from "vitest";
import { Access } from "../../src/catalog/remote/access.ts";
import type { Report } from "../../src/model/report.ts";
import { Git } from "../../src/workspace/git.ts";
import { ledger } from "../actions/support/apis.ts";
import { Folder, Repo, testEnv } from "../support/repo.ts";
import { check } from "../support/run.ts";
import { broken, original, settingsFile, spec } from "../support/specs.ts";

const file = "my apis/billing v1/spec.yaml";
const blocked = ({ apis }: Report) =>
  apis.flatMap(({ changes }) => changes.filter((change) => change.blocked).map((change) => change.file));

test("a sub-folder of a linked worktree, with no remote, is checked against main", async () => {
  const proto = "my apis/ledger v1/ledger.proto";
  const fields = (...names: string[]) => Object.values(ledger(...names))[0]!;
  const repo = new Repo({ [file]: original, [proto]: fields("id", "memo"), "other.yaml": original });
  const linked = new Folder();
  repo.git("worktree", "add", "--quiet", "-b", "feature", linked.dir);
  linked.write({ [file]: broken, [proto]: fields("id"), "other.yaml": broken });

  const report = await check({ dir: linked.path("my apis") });

  expect(blocked(report)).toEqual([file, proto]);
  expect(report.baseline?.name).toBe("the merge base with main");
});

test("paths may have Windows separators on any system", async () => {
  const windows = (path: string) => path.replaceAll("/", "\\");
  const repo = new Repo({ [file]: original }).write({ [file]: broken, "old/copy.yaml": original });

  expect(blocked(await check(repo, { targets: [windows("./my apis/billing v1/")] }))).toEqual([file]);
  const files = { targets: [windows(file)], against: windows("./old/copy.yaml") };
  expect(blocked(await check(repo, { command: "breaking", ...files }))).toEqual([file]);

  repo.write({ [settingsFile]: { apis: [{ path: windows(file), lifecycle: "beta" }] } });
  const report = await check(repo, { command: "lint", targets: [file], settingsFile: windows(settingsFile) });
  expect(report.apis).toMatchObject([{ lifecycle: "beta" }]);
});

test("in a git hook, a submodule and a fresh clone are still repositories of their own", async () => {
  const body = (required: string) =>
    `{ type: object, required: [${required}], properties: { a: {}, b: {} } }`;
  const repo = new Repo({ "a.yaml": spec({ schema: "{ $ref: shared/body.yaml }" }) });
  const shared = new Repo({ "body.yaml": body("a") });
  repo.git("-c", "protocol.file.allow=always", "submodule", "add", "--quiet", shared.dir, "shared");
  repo.commit();
  repo.write({ "shared/body.yaml": body("a, b") });
  const env = { ...testEnv, GIT_DIR: repo.path(".git"), GIT_INDEX_FILE: ".git/index" };

  expect(blocked(await check(repo, {}, { env }))).toEqual(["shared/body.yaml"]);
  await new Git(new Folder().dir, new Access(env).gitEnv(shared.dir)).run(["init", "--bare"]);
  expect(repo.git("config", "core.bare")).toBe("false");
});

test("a user's git settings do not change what is read", async () => {
  const repo = new Repo({ "a.yaml": original }).tag("v1.0.0").tag("v2.0.0-beta.1");
  repo.git("config", "column.ui", "always");

  const report = await check(repo.write({ "a.yaml": broken }));

  expect(report.apis).toMatchObject([{ lifecycle: "beta" }]);
});

test("in a shallow clone of one branch, the fetch that the error names brings the baseline", async () => {
  const origin = new Repo({ [file]: original });
  origin.git("checkout", "-b", "feature");
  origin.commit({ [file]: broken });
  origin.git("checkout", "main");
  const clone = new Folder();
  origin.git("clone", "--depth=1", "--branch=feature", `file://${origin.dir}`, clone.dir);
  const message = await check(clone).then(String, (error) => error.message);
  const words = /`git (fetch [^`]*)`/.exec(message)![1]!.replaceAll("'", "").split(" ");
  origin.git("-C", clone.dir, ...words);
  expect((await check(clone)).apis).toMatchObject([{ status: "failed" }]);
});
