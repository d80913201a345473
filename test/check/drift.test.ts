import { expect, test } from "vitest";
import { renderMarkdown } from "../../src/report/markdown.ts";
import { plan } from "../convert/round-trip.ts";
import { type Files, Repo } from "../support/repo.ts";
import { check, cli } from "../support/run.ts";

const source = "api/depot.typemux";
const schema = 'import "crate.typemux"\nservice Depot {\n  rpc GetCrate(Crate) returns (Crate)\n}\n';
const crate = (more = "") => `type Crate {\n  id: string = 1\n${more}}\n`;
const grown = { "api/crate.typemux": crate("  size: int32 = 2\n") };
const settings = (entry: string) => ({ ".github/api-steward.yml": `generated:\n  - ${entry}\n` });
const listed = settings(`{ source: ${source}, to: [graphql, openapi], output: my gen }`);

async function generated(repo: Repo) {
  const { files } = await plan(repo, source, "graphql", "openapi");
  return repo.write(Object.fromEntries(files.map(({ path, content }) => [`my gen/${path}`, content])));
}

async function committed(files: Files) {
  const repo = await generated(
    new Repo().write({ [source]: schema, "api/crate.typemux": crate(), ...files }),
  );
  repo.commit();
  return repo;
}

const drifted = async (repo: Repo) => (await check(repo)).findings.map(({ file }) => file);

test("fails with a diff and a command that mends it", async () => {
  const repo = (await committed(listed)).write(grown);
  const report = await check(repo);
  const command = `api-steward convert ${source} --to graphql,openapi --output 'my gen'`;
  expect(report.ok).toBe(false);
  expect(report.findings[0]).toMatchObject({
    rule: "generated-file-drift",
    file: "my gen/schema.graphql",
    message: expect.stringContaining(`\`${command}\``),
    diff: expect.stringContaining("\n+  size: Int\n"),
  });
  expect(renderMarkdown(report, {})).toMatch(/```diff\n[^`]*\+ {2}size: Int/);
  expect((await cli(repo, ["check"])).stdout).toMatch(
    /\+ {2}size: Int[^]*Failed: 2 outdated generated files\./,
  );

  await cli(repo, ["convert", source, "--to", "graphql,openapi", "--output", "my gen"]);
  const mended = await check(repo);
  expect([mended.ok, mended.apis.map(({ id }) => id)]).toEqual([true, [source]]);
});

test("finds output that is edited or deleted by hand, and not output that is saved with CRLF", async () => {
  const repo = await committed(listed);
  const text = repo.git("show", "HEAD:my gen/schema.graphql");
  expect(
    await drifted(repo.write({ "my gen/schema.graphql": `${text}\n`.replaceAll("\n", "\r\n") })),
  ).toEqual([]);
  repo.write({ "my gen/schema.graphql": `${text}\nscalar Mine\n`, "my gen/openapi.yaml": null });
  expect(await drifted(repo)).toEqual(["my gen/schema.graphql", "my gen/openapi.yaml"]);
});

test("generates only what the change touches, or lists anew", async () => {
  const repo = await committed({});
  repo.commit(grown);
  expect(await drifted(repo.write(listed))).toHaveLength(2);
  repo.commit();
  expect(await drifted(repo.write({ "README.md": "Hello" }))).toEqual([]);
});

test("blocks only the drift that the change brings", async () => {
  const repo = await committed(listed);
  repo.commit(grown);
  const old = await check(repo.write({ [source]: `// A remark\n${schema}` }));
  expect([old.ok, ...old.findings.map(({ preexisting }) => preexisting)]).toEqual([true, true, true]);
  const more = { "api/crate.typemux": crate("  size: int32 = 2\n  open: bool = 3\n") };
  expect((await check(repo.write(more))).findings.map(({ blocked }) => blocked)).toEqual([true, true]);
});

test("compares a source with its entry's annotations, and reports each change once", async () => {
  const entry = (more: string) => settings(`{ source: ${source}, to: [graphql], output: my gen${more} }`);
  const repo = await committed({
    ...entry(""),
    "names.yaml": "types: { Crate: { graphql: { name: Box } } }",
  });
  repo.write(entry(", annotations: [names.yaml]"));
  await cli(repo, ["convert", source, "--to", "graphql", "-o", "my gen", "--annotations", "names.yaml"]);
  const { ok, apis } = await check(repo);
  expect([ok, apis.map(({ id }) => id)]).toEqual([false, [source]]);
  expect(apis[0]!.changes).toContainEqual(expect.objectContaining({ protocol: "graphql", blocked: true }));
});

test("follows typemux.config.yaml where its output is committed, and leaves out what git ignores", async () => {
  const config =
    "input: { schema: depot.typemux }\noutput: { directory: ../my gen, formats: [graphql, go] }\n";
  const repo = await committed({ "api/typemux.config.yaml": config, ".gitignore": "*.go\n" });
  const { findings } = await check(repo.write(grown));
  expect(findings).toMatchObject([
    { file: "my gen/schema.graphql", message: expect.stringContaining("convert api/typemux.config.yaml`") },
  ]);
  expect(await drifted(repo.write({ "my gen": null }))).toEqual([]);
});

test("is listed as skipped where the source cannot be read", async () => {
  const { apis } = await check((await committed(listed)).write({ "api/crate.typemux": "type {" }));
  expect(apis[0]!.skipped).toContainEqual({
    check: "drift",
    reason: expect.stringContaining("cannot be read"),
  });
});

test("can be switched off, though not by the change itself", async () => {
  const off = {
    ".github/api-steward.yml": `${Object.values(listed)[0]}rules: { generated-file-drift: off }\n`,
  };
  const repo = await committed(listed);
  expect(await drifted(repo.write({ ...grown, ...off }))).toHaveLength(2);
  repo.commit();
  expect(await drifted(repo.write({ "api/crate.typemux": crate("  a: bool = 3\n") }))).toEqual([]);
});

test.each([
  ["{ source: nope.typemux, output: gen }", /api-steward\.yml:2: `generated\[0\]\.source`: No such file/],
  [`{ source: ${source}, to: [grapql], output: gen }`, /Did you mean "graphql"/],
  [`{ source: ${source}, output: ../gen }`, /outside the repository/],
])("refuses the entry %s", async (entry, message) => {
  await expect(check((await committed({})).write(settings(entry)))).rejects.toThrow(message);
});
