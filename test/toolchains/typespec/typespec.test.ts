import fs from "node:fs";
import { buildSchema, validateSchema } from "graphql";
import { describe, expect, test } from "vitest";
import { check, cli } from "../../support/run.ts";
import { changesIn, convert, models, openApiConfig, project, service } from "./project.ts";

const depot = { "main.tsp": service, "models.tsp": models, "tspconfig.yaml": openApiConfig };
const stricter = models.replace("weight?", "weight");
const weightRequired = "openapi breaking request-property-became-required new models.tsp:5";

const ledger = `import "@typespec/json-schema";
import "@typespec/protobuf";
using Protobuf;

@JsonSchema.jsonSchema
@package({ name: "ledger.v1" })
namespace Ledger;

model Amount {
  @field(1) cents: int32;
}

model Entry {
  @field(1) amount: Amount;
  @field(2) note: string;
}

@Protobuf.service
interface Books {
  post(...Entry): Entry;
}
`;

describe("check", () => {
  test("compiles both sides, places each change in the source, and writes nothing", async () => {
    const repo = project(depot);
    const edited = service.replace("limit?", "limit").replace(/.*@delete.*\n/, "");
    repo.write({ "models.tsp": `\ufeff${stricter.replaceAll("\n", "\r\n")}`, "main.tsp": edited });
    const before = repo.git("status", "--short");
    const { code, json } = await cli(repo, ["check", "--json"]);
    expect(code).toBe(1);
    expect(json().apis.map((api: any) => [api.id, api.format, api.skipped])).toEqual([
      ["main.tsp", "typespec", []],
    ]);
    expect(changesIn(json()).filter((it) => it.includes("breaking"))).toEqual([
      "openapi breaking request-parameter-became-required new main.tsp:11",
      "openapi breaking operation-removed old main.tsp:14",
      weightRequired,
    ]);
    expect(repo.git("status", "--short")).toBe(before);
  });

  test("judges JSON Schema and protobuf, each change once, bundled or not", async () => {
    const emit = 'emit: ["@typespec/json-schema", "@typespec/protobuf"]\n';
    const repo = project({ "main.tsp": ledger, "tspconfig.yaml": emit });
    const edited = ledger.replace("cents: int32", "cents: string");
    const expected = [
      "jsonschema breaking data-type-changed new main.tsp:10",
      "proto breaking FIELD_SAME_TYPE new main.tsp:10",
    ];
    expect(changesIn(await check(repo.write({ "main.tsp": edited })))).toEqual(expected);
    repo.write({ "tspconfig.yaml": `${emit}options:\n  "@typespec/json-schema": { bundleId: all.yaml }\n` });
    expect(changesIn(await check(repo))).toEqual(expected);
    expect(changesIn(await check(repo, { protocols: ["proto"] }))).toEqual([expected[1]]);
  });

  test("reports the compiler's warnings as lint, and its errors as an unreadable schema", async () => {
    const old = `${models}\n#deprecated "use Crate"\nmodel Box {}\nmodel Shelf { box: Box; }\n`;
    const repo = project({
      ...depot,
      "models.tsp": old,
      "tspconfig.yaml": `${openApiConfig}warn-as-error: true\n`,
    });
    repo.write({ "models.tsp": `${old}model Rack { box: Box; }\n` });
    const findings = (await check(repo)).apis[0]!.findings;
    expect(findings.map((it) => [it.rule, it.line, it.severity, it.blocked])).toEqual([
      ["deprecated", 10, "error", false],
      ["deprecated", 11, "error", true],
    ]);
    repo.write({ "models.tsp": models.replace("int32", "Kilos") });
    expect((await check(repo)).apis[0]!.findings).toMatchObject([
      { rule: "schema-unreadable", file: "models.tsp", line: 5, message: expect.stringContaining("Kilos") },
    ]);
  });

  test("compiles the baseline with its own JavaScript, though the project has moved", async () => {
    const script = (optional: boolean) => `export function $loose(_, it) { it.optional = ${optional}; }\n`;
    const decorated = `import "./loose.js";\n${models.replace("weight?", "@loose weight?")}`;
    const repo = project(
      { "a/main.tsp": service, "a/models.tsp": decorated, "a/loose.js": script(true) },
      "a",
    );
    repo.commit({ "a/package.json": { type: "module" } });
    fs.renameSync(repo.path("a"), repo.path("b"));
    const report = await check(repo.write({ "b/loose.js": script(false) }));
    expect(changesIn(report)).toContain(
      "openapi breaking request-property-became-required new b/models.tsp:6",
    );
  });

  test("names an emptied import, and reads UTF-16", async () => {
    const repo = project(depot).write({
      "main.tsp": Buffer.from(`\ufeff${service}`, "utf16le"),
      "models.tsp": "",
    });
    const [first] = (await check(repo, { command: "lint" })).apis[0]!.findings;
    expect(first!.message).toMatch(/^Unknown identifier Crate.*models\.tsp, which is imported but empty/);
  });

  test("names a library that is not installed", async () => {
    const repo = project(depot).write({ "main.tsp": `import "@typespec/xml";\n${service}` });
    expect((await check(repo)).apis[0]!.error?.message).toContain("npm install --save-dev @typespec/xml`");
  });
});

describe("committed output", () => {
  test("drifts until it is converted, and its break is reported once", async () => {
    const repo = project(depot);
    expect((await convert(repo, ".")).files).toEqual(["missing out/openapi.yaml"]);
    repo.commit();
    const stale = await check(repo.write({ "models.tsp": stricter }));
    expect(stale.findings).toMatchObject([
      { rule: "generated-file-drift", file: "out/openapi.yaml", blocked: true },
    ]);
    expect(stale.findings[0]!.message).toContain("`api-steward convert tspconfig.yaml`");
    expect(stale.findings[0]!.diff).toContain("\n+        - weight");

    await convert(repo, "tspconfig.yaml");
    const fresh = await check(repo);
    expect(fresh.findings).toEqual([]);
    expect(changesIn(fresh).filter((it) => it.includes("breaking"))).toEqual([weightRequired]);

    const bot = await check(repo, {}, { runsRepositoryCode: false });
    const fingerprints = (report: typeof bot) => report.apis[0]!.changes.map((it) => it.fingerprint).sort();
    expect(fingerprints(bot)).toEqual(fingerprints(fresh));
  });

  test("of another emitter is written by convert, which keeps a scaffold and deletes what is stale", async () => {
    const emitter = `import fs from "node:fs";
      export async function $onEmit({ program, emitterOutputDir: dir }) {
        console.log("noise");
        fs.mkdirSync(dir, { recursive: true });
        fs.writeFileSync(dir + "/client.txt", "generated");
        if (!fs.existsSync(dir + "/main.txt")) await program.host.writeFile(dir + "/main.txt", "scaffold");
      }`;
    const config = 'emit: ["@typespec/json-schema", "./emitter.mjs"]\n';
    const repo = project({ "main.tsp": ledger, "emitter.mjs": emitter, "tspconfig.yaml": config });
    const schemas = "tsp-output/@typespec/json-schema";
    repo.write({ "tsp-output/main.txt": "mine", [`${schemas}/Gone.yaml`]: "type: object\n" });
    expect((await convert(repo, "main.tsp")).files).toEqual([
      `missing ${schemas}/Amount.yaml`,
      `missing ${schemas}/Entry.yaml`,
      "missing tsp-output/client.txt",
      `stale ${schemas}/Gone.yaml`,
    ]);
    expect(fs.readFileSync(repo.path("tsp-output/main.txt"), "utf8")).toBe("mine");
  });
});

test("convert writes OpenAPI with the emitter, and GraphQL from that", async () => {
  const repo = project({ ...depot, "models.tsp": models.replace("weight?", "@minValue(1) weight?") });
  const { files, warnings } = await convert(repo, "main.tsp", { to: ["openapi", "graphql"], output: "gen" });
  expect(files).toEqual(["missing gen/openapi.yaml", "missing gen/schema.graphql"]);
  expect(validateSchema(buildSchema(fs.readFileSync(repo.path("gen/schema.graphql"), "utf8")))).toEqual([]);
  expect(warnings).toMatchObject([{ file: "models.tsp", line: 5, target: "graphql" }]);
});
