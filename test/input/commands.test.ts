import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { lock, sides, usualCatalog } from "../consumer/support.ts";
import { Folder, Repo, testEnv } from "../support/repo.ts";
import { check, cli } from "../support/run.ts";

/** Kills the command half-way through its KILL_AT-th write of a file. */
const killer = `const { promises } = require("node:fs");
const { writeFile } = promises;
let left = Number(process.env.KILL_AT);
promises.writeFile = async (file, content, options) => {
  if (--left !== 0) return writeFile(file, content, options);
  await writeFile(file, content.slice(0, content.length / 2), options);
  process.kill(process.pid, "SIGKILL");
};`;

test("an upgrade that is killed again and again leaves whole files, and the last run finishes it", async () => {
  const ledger = "github.com/acme/apis/proto/payments/ledger";
  const { before, after } = sides({
    "apx.lock": lock("proto/payments/ledger/«v1¦v2»", "«v1.2.3¦v2.1.0»"),
    "go.mod": `module a\n\nrequire ${ledger}« v1.2.3¦/v2 v2.1.0»\n`,
    "main.go": `package main\n\nimport ledger "${ledger}/«v1¦v2»"\n`,
  });
  const repo = new Repo({ ...before, "catalog/catalog.yaml": usualCatalog });
  const preload = `--require ${JSON.stringify(new Folder({ "kill.cjs": killer }).path("kill.cjs"))}`;
  const upgraded = async () => {
    await cli(repo, ["upgrade", "--eol", "--no-impact", "--offline"], {
      NODE_OPTIONS: preload,
      KILL_AT: "2",
    });
    const files = Object.keys(before).map((file) => [file, fs.readFileSync(repo.path(file), "utf8")]);
    for (const [file, text] of files) expect([before[file], after[file]]).toContain(text);
    return files.filter(([file, text]) => text === after[file]).map(([file]) => file);
  };
  expect(await upgraded()).toEqual(["main.go"]);
  expect(await upgraded()).toEqual(["go.mod", "main.go"]);
  expect(await upgraded()).toEqual(["apx.lock", "go.mod", "main.go"]);
});

test.each([
  ["apx.yaml", "search"],
  ["apx.yaml", "catalog publish --dry-run"],
  ["apx.yaml", "workflows sync --dry-run --action-ref a/b@c"],
  [".github/api-steward.yml", "workflows sync --dry-run --action-ref a/b@c"],
])("a conflict in %s is an invalid configuration to `%s`", async (file, command) => {
  const folder = new Folder({ [file]: "<<<<<<< HEAD\na: 1\n=======\na: 2\n>>>>>>> theirs\n" });
  const { code, stderr } = await cli(folder, command.split(" "));
  expect(stderr).toContain(`${file}:1: The file holds the markers of a merge conflict`);
  expect(code).toBe(6);
});

test("a pipe as the catalog's output, as /dev/stdout may be, is refused and not waited for", async () => {
  const pipe = new Folder().path("pipe");
  execFileSync("mkfifo", [pipe]);
  const repo = new Repo({ "a.graphql": "type Query { a: Int }" });
  const { code, stderr } = await cli(repo, ["catalog", "generate", "--output", pipe]);
  expect(stderr).toContain("it is a pipe or a device. Name a file.");
  expect(code).toBe(2);
});

test("a branch, a tag and a path may start with a dash, and git is given none as an option", async () => {
  const git = execFileSync("sh", ["-c", "command -v git"], { encoding: "utf8" }).trim();
  const watch = `for a; do case "$a" in --|--end-of-options) break;; -odd*) echo "$*" >> "$0.log";; esac; done`;
  const shim = new Folder({ git: `#!/bin/sh\n${watch}\nexec "${git}" "$@"\n`, "git.log": "" });
  fs.chmodSync(shim.path("git"), 0o755);
  const env = { ...testEnv, PATH: `${shim.dir}:${testEnv.PATH}` };
  const repo = new Repo({
    "-odd/s.graphql": "type Query { a: Int }",
    ".github/api-steward.yml":
      'apis: [{ path: -odd/s.graphql, id: graphql/a/b/v1, tag-format: "-odd{version}" }]',
  });
  for (const ref of ["refs/heads/-odd", "refs/tags/-odd1.0.0"]) repo.git("update-ref", ref, "HEAD");
  repo.commit({ "-odd/s.graphql": "type Query { b: Int }" });

  for (const against of ["-odd1.0.0", "-odd...", "latest-release"]) {
    const { apis } = await check(repo, { against, targets: ["-odd"] }, { env });
    expect(apis[0].bump).toBe("major");
  }
  await expect(check(repo, { against: "-odd=x" }, { env })).rejects.toThrow("is no branch");
  expect(fs.readFileSync(shim.path("git.log"), "utf8")).toBe("");
});
