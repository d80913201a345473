import { describe, expect, it } from "vitest";
import { Folder, Repo } from "../../support/repo.ts";
import { check } from "../../support/run.ts";

const $schema = "https://json-schema.org/draft/2020-12/schema";
const order = (properties: object, more = {}) => ({ $schema, type: "object", properties, ...more });
const id = { type: "string" };

async function changes(repo: Repo) {
  const { apis } = await check(repo, { against: "HEAD" });
  return apis.flatMap((api) => api.changes);
}

async function findings(files: Record<string, object | string>) {
  const { apis } = await check(new Folder(files), { command: "lint" });
  return apis.flatMap((api) =>
    api.findings.map(({ rule, file, line, message }) => `${file}:${line} ${rule} ${message}`),
  );
}

describe("discovery", () => {
  it("finds schemas by metaschema or folder, and leaves settings, samples and parts alone", async () => {
    const folder = new Folder({
      "order.json": order({ total: { $ref: "money.json" } }),
      "money.json": { $schema, type: "number" },
      "user.yaml": "$schema: http://json-schema.org/draft-07/schema#\ntype: object\n",
      "jsonschema/shop/cart/v1/cart.json": { type: "object", properties: { id } },
      "jsonschema/shop/cart/v1/sample.json": { $schema: "./cart.json", type: "object" },
      "renovate.json": { $schema: "https://docs.renovatebot.com/renovate-schema.json", type: "object" },
      "package.json": { name: "shop", type: "module" },
    });
    const { apis } = await check(folder, { command: "lint" });
    expect(apis.map((api) => `${api.format} ${api.id}`).sort()).toEqual([
      "jsonschema jsonschema/shop/cart/v1",
      "jsonschema order.json",
      "jsonschema user.yaml",
    ]);
  });
});

describe("lint", () => {
  it("reports each fault once, at its line, in any file that is reached", async () => {
    expect(
      await findings({
        "order.yaml": `$schema: ${$schema}\nproperties:\n  id:\n    type: text\n    required: true\n  total:\n    $ref: money.yaml\n`,
        "money.yaml": "type: string\nminLength: -1\npattern: '[z-a]'\n",
      }).then((found) => found.sort()),
    ).toEqual([
      "money.yaml:2 jsonschema-invalid `minLength` must be >= 0.",
      "money.yaml:3 jsonschema-invalid-pattern `[z-a]` is not a valid ECMAScript pattern.",
      "order.yaml:4 jsonschema-invalid `type` must be one of `array`, `boolean`, `integer`, `null`, `number`, `object`, `string`, or be an array.",
      "order.yaml:5 jsonschema-invalid `required` must be an array.",
    ]);
  });

  it.each([
    [
      "http://json-schema.org/draft-04/schema#",
      { minimum: 0, exclusiveMinimum: true },
      { minimum: 0, exclusiveMinimum: 0 },
    ],
    ["http://json-schema.org/draft-06/schema#", { exclusiveMinimum: 0 }, { exclusiveMinimum: true }],
    ["http://json-schema.org/draft-07/schema#", { items: [id] }, { if: 1 }],
    ["https://json-schema.org/draft/2019-09/schema", { items: [id] }, { minContains: -1 }],
    [$schema, { prefixItems: [id] }, { items: [id] }],
  ])("holds a schema to %s", async (draft, valid, invalid) => {
    const found = await findings({
      "good.json": { $schema: draft, ...valid },
      "bad.json": { $schema: draft, ...invalid },
    });
    expect(found).toEqual([expect.stringMatching(/^bad\.json:\d+ jsonschema-invalid /)]);
  });

  it("says that it did not check against a metaschema that it does not know", async () => {
    const folder = new Folder({
      "jsonschema/shop/cart/v1/cart.json": { $schema: "https://example.com/meta", type: "object" },
    });
    expect((await check(folder, { command: "lint" })).apis).toMatchObject([
      { status: "partial", skipped: [{ check: "lint" }] },
    ]);
  });
});

describe("breaking", () => {
  it("follows recursion across files, $id and anchors, and shows a document", async () => {
    const files = (name: object) => ({
      "tree.json": order({ root: { $ref: "node.json" } }, { $id: "https://example.com/tree.json" }),
      "node.json": {
        $id: "https://example.com/node.json",
        properties: { name: { $ref: "#name" }, children: { items: { $ref: "node.json" } } },
        $defs: { Name: { $anchor: "name", ...name } },
      },
    });
    const repo = new Repo(files(id)).write(files({ ...id, maxLength: 3 }));
    expect(await changes(repo)).toMatchObject([
      {
        rule: "data-constraint-tightened",
        blocked: true,
        file: "node.json",
        line: 17,
        example: { direction: "data", value: { root: { name: "example" } } },
      },
    ]);
  });

  it.each([
    ["strict", "breaking"],
    ["lenient", "dangerous"],
  ])("counts a removed property in %s mode as %s", async (mode, impact) => {
    const repo = new Repo({
      "apx.yaml": `version: 1\norg: acme\nrepo: apis\npolicy:\n  jsonschema:\n    breaking_mode: ${mode}\n`,
      "order.json": order({ id, note: id }),
    });
    expect(await changes(repo.write({ "order.json": order({ id }) }))).toMatchObject([
      { rule: "data-property-removed", impact, side: "old" },
    ]);
  });

  it("keeps a fingerprint through unrelated edits", async () => {
    const repo = new Repo({ "order.json": order({ id }) });
    const [alone] = await changes(repo.write({ "order.json": order({ id }, { required: ["id"] }) }));
    const among = await changes(
      repo.write({ "order.json": order({ note: id, id }, { required: ["note", "id"] }) }),
    );
    expect(among.map(({ fingerprint }) => fingerprint)).toContain(alone!.fingerprint);
    expect(new Set(among.map(({ fingerprint }) => fingerprint)).size).toBe(2);
  });
});

describe("a file of definitions", () => {
  const line = (quantity: object) => ({ type: "object", properties: { quantity } });
  const cart = { type: "object", properties: { lines: { type: "array", items: { $ref: "#/$defs/Line" } } } };
  const told = async (repo: Repo) => (await changes(repo)).map(({ rule, message }) => `${rule} ${message}`);

  it.each([{}, { type: "object", title: "Types", properties: {} }])(
    "compares each, under %j",
    async (root) => {
      const file = ($defs: object) => ({ "types.json": { $schema, ...root, $defs } });
      const repo = new Repo(file({ Cart: cart, Line: line({ type: "number" }), Note: id }));
      repo.write(file({ Cart: cart, Line: line({ type: "integer" }), Remark: id }));
      expect((await told(repo)).sort()).toEqual([
        "data-definition-added The definition `Remark` was added",
        "data-definition-removed The definition `Note` was removed",
        "data-type-narrowed `Line`: the type of `quantity` changed from `number` to `integer`",
      ]);
      const narrowed = (await changes(repo)).find(({ rule }) => rule === "data-type-narrowed");
      expect(narrowed?.example?.value).toEqual({ quantity: expect.any(Number) });
    },
  );

  it("follows one into another file, and from `definitions` to `$defs`", async () => {
    const repo = new Repo({ "types.json": { $schema, definitions: { Id: id } } });
    repo.write({ "types.json": { $schema, $defs: { Id: { $ref: "id.json" } } }, "id.json": id });
    expect(await told(repo)).toEqual([]);
    repo.write({ "id.json": { ...id, maxLength: 3 } });
    expect(await told(repo)).toEqual([expect.stringMatching(/^data-constraint-tightened `Id`: /)]);
  });

  it("leaves a document's unused definitions alone", async () => {
    const repo = new Repo({ "order.json": order({ id }, { $defs: { Note: id, Tag: id } }) });
    repo.write({ "order.json": order({ id }, { $defs: { Tag: { type: "integer" } } }) });
    expect(await told(repo)).toEqual([]);
  });
});
