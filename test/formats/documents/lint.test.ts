import fs from "node:fs";
import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { loadDocuments } from "../../../src/formats/documents/load.ts";
import { lintOpenApi } from "../../../src/formats/openapi/lint.ts";
import { Folder, testEnv, type Files } from "../../support/repo.ts";
import { contextOf, serve } from "./support.ts";

async function lint(files: Files, { allowHosts = [] as string[], runsRepositoryCode = true } = {}) {
  const context = contextOf(files, allowHosts);
  context.host.runsRepositoryCode = runsRepositoryCode;
  const api = { tree: context.head, path: Object.keys(files)[0]!, files: [], reaches: [], toolFiles: [] };
  const outcome = await lintOpenApi(api, await loadDocuments(api, context), context);
  const list = outcome.findings.map(
    ({ severity, rule, file, line }) => `${severity} ${rule} ${file}:${line}`,
  );
  return { ...outcome, list };
}

const spec = (version: string, rest = "paths: {}") =>
  `${version}\ninfo: { title: Shop, version: "1" }\n${rest}\n`;
const v30 = (rest?: string) => spec("openapi: 3.0.3", rest);
const ok = "responses: { 200: { description: OK } }";

describe("the default rules", () => {
  test.each(['swagger: "2.0"', "openapi: 3.0.3", "openapi: 3.1.1", "openapi: 3.2.0"])(
    "judge %s",
    async (version) => {
      expect(
        (await lint({ "a.yaml": spec(version, `paths:\n  /a:\n    get: { operationId: a, ${ok} }`) })).list,
      ).toEqual([]);
      const faulty = spec(
        version,
        `paths:\n  /a/{id}/:\n    get: { operationId: a, security: [{ key: [] }], ${ok} }\nsevers: []`,
      );
      expect((await lint({ "a.yaml": faulty })).list.sort()).toEqual([
        "error path-parameters-defined a.yaml:5",
        "error security-defined a.yaml:5",
        "error struct a.yaml:6",
        "warning no-path-trailing-slash a.yaml:4",
      ]);
    },
  );

  test("a fault in a shared file is reported there, once", async () => {
    const root = v30("paths: {}\ncomponents:\n  schemas:\n    A: { $ref: s.yaml }\n    B: { $ref: s.yaml }");
    expect((await lint({ "a.yaml": root, "s.yaml": "title: S\ntype: text" })).list).toEqual([
      "error struct s.yaml:2",
    ]);
  });

  test("what JSON Schema allows is no error in 3.1", async () => {
    const schemas = "A: { allOf: [true], properties: { n: { maximum: 9223372036854775807 } }, units: cm }";
    const { list } = await lint({
      "a.yaml": spec("openapi: 3.1.0", `components:\n  schemas:\n    ${schemas}`),
    });
    expect(list).toEqual(["warning struct a.yaml:5"]);
  });

  test("the version must be whole, and decides which styles exist", async () => {
    const parameter = "components: { parameters: { P: { name: a, in: cookie, style: cookie, schema: {} } } }";
    expect((await lint({ "a.yaml": spec("openapi: 3.2.0", parameter) })).list).toEqual([]);
    const { list } = await lint({ "a.yaml": spec('openapi: "3.1"', parameter) });
    expect(list).toEqual(["error struct a.yaml:1", "error struct a.yaml:3"]);
  });

  test("a chain of thousands of schemas is linted to its end", async () => {
    const links = Array.from(
      { length: 4000 },
      (_, n) => `    S${n}: { items: { $ref: "#/components/schemas/S${n + 1}" } }\n`,
    );
    const outcome = await lint({
      "a.yaml": v30(`paths: {}\ncomponents:\n  schemas:\n${links.join("")}    S4000: { type: text }`),
    });
    expect(outcome).toMatchObject({ list: ["error struct a.yaml:4006"], skipped: [] });
  });

  test("a structure that trips the other rules is still reported", async () => {
    const { list } = await lint({
      "a.yaml": v30("paths:\n  /a:\n    parameters: [null]\n    get: { parameters: 7 }\ntags: [null]"),
    });
    expect(list).toContain("error struct a.yaml:6");
  });

  test("a finding keeps its place when its list is reordered, and a second one gets another", async () => {
    const places = async (...parameters: string[]) => {
      const text = v30(`paths:\n  /a:\n    get: { operationId: a, parameters: [${parameters}], ${ok} }`);
      return (await lint({ "a.yaml": text })).findings.map(({ place }) => place);
    };
    const [first] = await places("{ name: a, in: query }");
    const later = await places("{ name: b, in: query }", "{ name: a, in: query }");
    expect(later).toEqual([expect.not.stringContaining(first!), first]);
  });
});

describe("a Spectral ruleset", () => {
  const rule = (then: string, given = "$.info") =>
    `rules:\n  mine: { given: "${given}", severity: error, then: ${then} }\n`;
  const needsContact = rule("{ field: contact, function: truthy }");
  const custom = {
    ".spectral.yaml": `functions: [short]\n${rule("{ field: title, function: short }")}`,
    "functions/short.js": `import { createRulesetFunction } from "@stoplight/spectral-core";
import limit from "./limit.cjs";
export default createRulesetFunction({ input: null, options: null }, (text) => text.length > limit ? [{ message: "Long" }] : []);`,
    "functions/limit.cjs": 'module.exports = require("./limit.json").limit;',
    "functions/limit.json": { limit: 3 },
  };

  test("replaces the default style, but not the check of validity", async () => {
    const { list } = await lint({
      "x/a.yaml": v30("paths:\n  /a/: {}\nnope: 1"),
      ".spectral.yml": needsContact,
    });
    expect(list).toEqual(["error struct x/a.yaml:5", "error mine x/a.yaml:2"]);
  });

  test("extends built-in and local rulesets, and heeds overrides and formats", async () => {
    const ruleset = `extends: [[spectral:oas, "off"], rules/base.yaml]
rules: { info-description: hint }
overrides: [{ files: ["old/**"], rules: { mine: warn } }]`;
    const files = { ".spectral.yaml": ruleset, "rules/base.yaml": `formats: [oas3.0]\n${needsContact}` };
    expect((await lint({ "a.yaml": v30(), ...files })).list.sort()).toEqual([
      "error mine a.yaml:2",
      "info info-description a.yaml:2",
    ]);
    expect((await lint({ "old/a.yaml": v30(), ...files })).list).toContain("warning mine old/a.yaml:2");
    expect((await lint({ "a.yaml": spec('swagger: "2.0"'), ...files })).list).toEqual([
      "info info-description a.yaml:2",
    ]);
  });

  test("follows references, and reports in the file where the fault is", async () => {
    const { list } = await lint({
      "my api/a.yaml": v30("paths:\n  /a: { $ref: '../my paths/a.yaml#/item' }"),
      "my paths/a.yaml": `# note\nitem:\n  get: { ${ok} }`,
      ".spectral.yaml": rule("{ field: summary, function: truthy }", "$.paths[*].get"),
    });
    expect(list).toEqual(["error mine my paths/a.yaml:3"]);
  });

  test("may be JavaScript, or an installed package", async () => {
    const script = `import { truthy } from "@stoplight/spectral-functions";
export default { rules: { mine: { given: "$.info", then: { field: "contact", function: truthy } } } };`;
    expect((await lint({ "a.yaml": v30(), ".spectral.mjs": script })).list).toEqual([
      "warning mine a.yaml:2",
    ]);
    const { list } = await lint({
      "a.yaml": v30(),
      ".spectral.yaml": "extends: house-style",
      "node_modules/house-style/index.js":
        'module.exports = { rules: { theirs: { given: "$.info", then: { function: () => [{ message: "No" }] } } } };',
    });
    expect(list).toEqual(["warning theirs a.yaml:2"]);
  });

  test("runs no code where the host allows none, and says so", async () => {
    const bot = { runsRepositoryCode: false };
    const calling = { ".spectral.yaml": rule("{ function: falsy }", "$[?(@['title']['repeat'](2))]") };
    for (const files of [custom, calling]) {
      const outcome = await lint({ "a.yaml": v30(), ...files }, bot);
      expect(outcome).toMatchObject({
        list: [],
        skipped: [{ check: "lint", reason: expect.stringContaining("action") }],
      });
    }
    const filtering = rule("{ function: falsy }", "$[?(@property.match(/^(in)fo/) && (1 < 2))]");
    expect((await lint({ "a.yaml": v30(), ".spectral.yaml": filtering }, bot)).list).toEqual([
      "error mine a.yaml:2",
    ]);
  });

  test("extends a URL only on an allowed host", async () => {
    const site = await serve({ "/a.yaml": "extends: ./b.yaml", "/b.yaml": needsContact });
    const files = { "a.yaml": v30(), ".spectral.yaml": `extends: ${site.url}/a.yaml` };
    await expect(lint(files)).rejects.toThrow("`allow-hosts`");
    expect(site.requests).toEqual([]);
    expect((await lint(files, { allowHosts: [site.host] })).list).toEqual(["error mine a.yaml:2"]);
  });

  test.each([
    ["rules: {}\nrules: {}", /^\.spectral\.yaml:2: .*twice/],
    ["extends: ./gone.yaml", /no file gone\.yaml/],
    ["extends: ../outside.yaml", /outside the repository/],
    ["extends: ./.spectral.yaml", /extends itself/],
    ["extends: not-installed", /npm ci/],
    [rule("{ function: truthful }"), /no function `truthful`/],
    ["rules: { mine: { then: { function: truthy } } }", /^\.spectral\.yaml: .*"given".*rules\.mine/],
    ["rules: { unknown: warn }", /non-existing rule: "unknown"/],
  ])("that is broken is a clear error: %j", async (ruleset, message) => {
    await expect(lint({ "a.yaml": v30(), ".spectral.yaml": ruleset })).rejects.toThrow(message);
  });

  test("runs, custom functions too, from the bundle with no node_modules", () => {
    const ruleset = `extends: spectral:oas\n${custom[".spectral.yaml"].replace("error", "warn")}`;
    const folder = new Folder({
      "a.yaml": v30(),
      ...custom,
      ".spectral.yaml": ruleset,
      "package.json": { type: "module" },
    });
    fs.cpSync(new URL("../../../dist", import.meta.url), folder.path("dist"), { recursive: true });
    const output = execFileSync(process.execPath, ["dist/cli.js", "lint", "a.yaml", "--json"], {
      cwd: folder.dir,
      env: testEnv,
    });
    const rules = JSON.parse(`${output}`).apis[0].findings.map((finding: any) => finding.rule);
    expect(rules.sort()).toEqual(["info-contact", "info-description", "mine", "oas3-api-servers"]);
  });
});
