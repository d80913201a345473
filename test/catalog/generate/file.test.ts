import fs from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { Folder, Repo } from "../../support/repo.ts";
import { cli } from "../../support/run.ts";
import { invoicesFile, invoicesId, reworded } from "../../support/specs.ts";
import { apxYaml, catalogFile, generate, invoicesRepo } from "./support.ts";

const curated = `# Ours.
version: 1
org: acme
repo: apis
generated_by: api-steward
portal: { theme: dark }
modules:
    # The one that pays the bills.
    - id: ${invoicesId}
      format: openapi
      domain: billing
      api_line: v1
      description: 'Caisse, café' # by the team
      version: v1.0.0
      latest_stable: v1.0.0
      lifecycle: deprecated
      compatibility: maintenance
      production_use: "migrate away: it gets fixes only"
      path: ${invoicesId}
      tags: [money]
      owners: [billing]
      x-budget: 12345678901234567890
# The end.
`;

test("writes the keys and types that APX reads", async () => {
  const { text } = await generate(invoicesRepo({ "apx.yaml": `${apxYaml}import_root: go.acme.test/apis\n` }));

  expect(parse(text, { version: "1.1" })).toEqual({
    version: 1,
    org: "acme",
    repo: "apis",
    import_root: "go.acme.test/apis",
    generated_by: "api-steward",
    modules: [
      {
        id: invoicesId,
        format: "openapi",
        domain: "billing",
        api_line: "v1",
        description: "Bills.",
        version: "v1.0.0",
        latest_stable: "v1.0.0",
        lifecycle: "stable",
        compatibility: "full",
        production_use: "recommended for production",
        path: invoicesId,
        derived: expect.stringMatching(/^description@\w{6}$/),
      },
    ],
  });
});

test("a release changes its versions, and no curated field, unknown key, comment or quote", async () => {
  const repo = invoicesRepo({ [catalogFile]: curated, CODEOWNERS: "* @acme/all\n" });
  expect((await generate(repo)).changed).toBe(false);

  const { text, changes } = await generate(repo.tag(`${invoicesId}/v1.1.0`));

  expect(text).toBe(curated.replaceAll("v1.0.0", "v1.1.0"));
  expect(changes).toEqual([{ id: invoicesId, kind: "updated", detail: "version v1.0.0 → v1.1.0" }]);
});

test.each([
  ["its entries alone", curated],
  ["its head too", curated.replace("api-steward", "apx")],
])("new entries go in order and in the file's layout, where a run changes %s", async (_, before) => {
  const repo = invoicesRepo({ [catalogFile]: before })
    .tag("avro/a/b/v1.0.0")
    .tag("proto/a/b/v1.0.0");

  const { text, warnings } = await generate(repo);

  expect(text.replace(/^ {4}- id: (avro|proto).*\n( {6}.*\n)+/gm, "")).toBe(curated);
  expect(parse(text).modules.map(({ format }: any) => format)).toEqual(["avro", "openapi", "proto"]);
  expect(warnings).toEqual([]);
});

test("a list that was empty gets its entries, and keeps its comment", async () => {
  const { text, warnings } = await generate(invoicesRepo({ [catalogFile]: "# Ours.\nmodules: []\n" }));

  expect([text, warnings]).toEqual([expect.stringMatching(/# Ours\.\n[^]*\n {2}- id: openapi/), []]);
});

test("an edited entry means the same in YAML 1.1", async () => {
  const repo = invoicesRepo({ [catalogFile]: curated }).tag(
    `${invoicesId}/v1.0.1`,
    "Tags: no\nSunset: 2027-06-30",
  );

  const [entry] = parse((await generate(repo)).text, { version: "1.1" }).modules;

  expect(entry).toMatchObject({ tags: ["money", "no"], sunset_date: "2027-06-30" });
});

test("a catalog that grew release by release is the one that a first run writes", async () => {
  const repo = new Repo({ [invoicesFile]: reworded, CODEOWNERS: "* @acme/all\n" });
  await generate(repo);
  await generate(repo.tag(`${invoicesId}/v1.0.0`));
  const grown = await generate(
    repo.tag("avro/a/b/v1.0.0").tag(`${invoicesId}/v1.0.1`, "Lifecycle: deprecated\nSunset: 2027-06-30"),
  );

  expect((await generate(repo.write({ catalog: null }))).text).toBe(grown.text);
});

test("anchors survive", async () => {
  const before = curated
    .replace("portal:", "team: &team [billing]\nportal:")
    .replace("owners: [billing]", "owners: *team");

  const { text } = await generate(invoicesRepo({ [catalogFile]: before }).tag(`${invoicesId}/v1.1.0`));

  expect(text).toBe(before.replaceAll("v1.0.0", "v1.1.0"));
});

test("a file saved on Windows says the same, and keeps its line ends", async () => {
  const windows = curated.replaceAll("\n", "\r\n");
  const repo = invoicesRepo({ [catalogFile]: Buffer.from(`\ufeff${windows}`, "utf16le") });

  expect((await generate(repo)).changed).toBe(false);
  expect((await generate(repo.tag(`${invoicesId}/v1.1.0`))).text).toBe(
    windows.replaceAll("v1.0.0", "v1.1.0"),
  );
});

test("a description and owners follow their sources until someone edits them", async () => {
  const repo = invoicesRepo({ ".github/CODEOWNERS": "* @acme/all\n" });
  await generate(repo);
  repo.write({ [invoicesFile]: reworded, ".github/CODEOWNERS": "* @acme/all\nbilling/ @acme/billing\n" });

  const { text, invoices } = await generate(repo);
  expect(invoices).toMatchObject({ description: "Invoices and bills.", owners: ["@acme/billing"] });

  repo.write({
    [catalogFile]: text.replace("Invoices and bills.", "Mine."),
    CODEOWNERS: "* @x",
    ".github": null,
  });
  await generate(repo);
  expect(await generate(repo)).toMatchObject({
    changed: false,
    invoices: { description: "Mine.", owners: ["@x"] },
  });
});

test.each([
  ["modules:\n  - id: [\n", /catalog\.yaml:\d/],
  [`modules:\n  - id: ${invoicesId}\n    lifecycle: stabel\n`, /catalog\.yaml:3.*stabel.*stable/],
  [`modules:\n  - id: ${invoicesId}\n  - id: ${invoicesId}\n`, /catalog\.yaml:3.*twice/],
  ["kind: Component\n", /not an API catalog/],
])("a file that cannot be read is not replaced: %j", async (text, message) => {
  await expect(generate(invoicesRepo({ [catalogFile]: text }))).rejects.toThrow(message);
});

test("the command checks, writes, and then finds nothing to do", async () => {
  const repo = invoicesRepo();
  const elsewhere = new Folder();
  const args = ["catalog", "generate", "--dir", repo.dir, "-o", "out/all.yaml", "--org", "o", "--repo", "r"];

  const stale = await cli(elsewhere, [...args, "--check", "--json"]);
  expect([stale.code, fs.readdirSync(elsewhere.dir)]).toEqual([1, []]);
  expect(stale.json()).toMatchObject({ ok: false, changed: true, apis: 1, changes: [{ kind: "added" }] });

  expect((await cli(elsewhere, args)).stdout).toMatch(
    /^added +openapi.*v1\.0\.0 stable\nWrote .*: 1 API\.\n$/,
  );
  expect(parse(fs.readFileSync(elsewhere.path("out/all.yaml"), "utf8"))).toMatchObject({
    org: "o",
    repo: "r",
  });
  expect(await cli(elsewhere, [...args, "--check", "--quiet"])).toMatchObject({ code: 0, stdout: "" });
  expect(await cli(elsewhere, ["catalog", "generate"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("no git repository"),
  });
});
