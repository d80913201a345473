import fs from "node:fs";
import { expect, test } from "vitest";
import { planMigration } from "../../src/setup/migration.ts";
import { Folder } from "../support/repo.ts";
import { cli } from "../support/run.ts";

const encodings = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
];

test.each([
  ["# Café\n---\n\norg:   acme # ours\n", "# Café\n---\n\nversion: 1\norg:   acme # ours\n"],
  ["  org: acme\n", "  version: 1\n  org: acme\n"],
  ['org: "é"\nversion:  "1"  # old\n', 'org: "é"\nversion:  1  # old\n'],
  ["version: # none\norg: acme\n", "version: 1 # none\norg: acme\n"],
  ["version: 0\n", "version: 1\n"],
  ['{"org": "acme"}\n', '{"version": 1, "org": "acme"}\n'],
  ["# Nothing\n", "# Nothing\nversion: 1\n"],
])("%j keeps every other byte", async (before, after) => {
  for (const encode of encodings)
    expect((await planMigration("apx.yaml", encode(before))).content).toEqual(encode(after));
});

test.each(["version: 2", "version: 1.0.0", "version: []", "- a"])("%s is not guessed at", async (text) => {
  await expect(planMigration("apx.yaml", Buffer.from(text))).rejects.toThrow("apx.yaml:1: ");
});

test("the command keeps a backup, and an older one, and then has nothing to do", async () => {
  const folder = new Folder({ "apx.yaml": "org: acme\n", "apx.yaml.bak": "older" });
  fs.chmodSync(folder.path("apx.yaml"), 0o600);
  const migrate = async () => (await cli(folder, ["config", "migrate", "--json"])).json();
  expect(await migrate()).toMatchObject({
    migrated: true,
    from_version: 0,
    to_version: 1,
    backup: "apx.yaml.bak.1",
  });
  expect(await migrate()).toEqual({ migrated: false, from_version: 1, to_version: 1, changes: [] });
  const texts = fs
    .readdirSync(folder.dir)
    .sort()
    .map((file) => fs.readFileSync(folder.path(file), "utf8"));
  expect(texts).toEqual(["version: 1\norg: acme\n", "older", "org: acme\n"]);
  expect(fs.statSync(folder.path("apx.yaml")).mode & 0o777).toBe(0o600);
});
