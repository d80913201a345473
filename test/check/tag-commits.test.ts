import fs from "node:fs";
import { expect, test } from "vitest";
import { Folder, Repo, testEnv } from "../support/repo.ts";
import { check } from "../support/run.ts";

const idOf = (name: string) => `jsonschema/shop/${name}/v1`;
const schemas = (type: string) =>
  Object.fromEntries(
    ["light", "annotated", "nested"].map((name) => [
      `${idOf(name)}/schema.json`,
      { $schema: "https://json-schema.org/draft/2020-12/schema", type },
    ]),
  );

test("every kind of tag gives its commit, and only a tag of a tag takes a process for that", async () => {
  const repo = new Repo(schemas("string")).tag(`${idOf("light")}/v1.0.0`);
  repo.tag(`${idOf("annotated")}/v1.0.0`, "Release");
  repo.git("tag", "-m", "Release", `${idOf("nested")}/v1.0.0`, `${idOf("annotated")}/v1.0.0`);
  repo.commit(schemas("integer"));
  const trace = new Folder().path("trace");

  const env = { ...testEnv, GIT_TRACE: trace };
  const { apis } = await check(repo, { command: "breaking", against: "latest-release" }, { env });

  expect(apis.map(({ bump }) => bump)).toEqual(["major", "major", "major"]);
  expect(fs.readFileSync(trace, "utf8").match(/(?<=rev-parse .*refs\/tags\/)[\w/]+/g)).toEqual([
    `${idOf("nested")}/v1`,
  ]);
});
