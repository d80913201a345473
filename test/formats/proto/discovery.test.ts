import { describe, expect, test } from "vitest";
import { proto as format } from "../../../src/formats/proto/index.ts";
import { scanProto } from "../../../src/formats/proto/sources/scan.ts";
import { FolderTree } from "../../../src/workspace/folder-tree.ts";
import { type Files, Folder } from "../../support/repo.ts";
import { proto } from "./support.ts";

async function discover(files: Files) {
  const tree = new FolderTree(new Folder(files).dir);
  const candidates = (await tree.files()).filter((file) => !/third_party|vendor/.test(file));
  const apis = await format.discover({ tree, candidates, declared: new Set(), folder: "" });
  return Object.fromEntries(apis.map((api) => [api.path, api]));
}

test("comments, strings and bodies do not fool the scan", () => {
  const facts = scanProto(
    [
      '// import "a.proto"; package no;',
      '/* package no;\nimport "b.proto"; { */',
      "option (note) = \"// import 'c.proto'; {\";",
      "package acme . /* here */ v1;",
      "import public \"d/\" 'e.proto';",
      'message M { string import = 1 [json_name = "}"]; string package = 2; message Inner {} }',
      "export enum E { A = 0; }",
    ].join("\n"),
  );
  expect(facts).toMatchObject({
    package: "acme.v1",
    imports: [{ name: "d/e.proto", line: 6 }],
    types: ["acme.v1.M", "acme.v1.E"],
  });
});

test("an API is a folder, or a line's folder with all below it", async () => {
  const apis = await discover({
    "internal/apis/proto/pay/ledger/v1/a.proto": proto("acme.pay.ledger.v1"),
    "internal/apis/proto/pay/ledger/v1/types/b.proto": proto("acme.pay.ledger.v1.types"),
    "api/a.proto": proto("acme.depot.v2beta1"),
    "api/more/b.proto": proto("plain"),
    "mixed/a.proto": proto("acme.v1"),
    "mixed/b.proto": proto("acme.v1beta1"),
  });
  expect(Object.values(apis).map(({ path, name, line, files }) => [path, name, line, files.length])).toEqual([
    ["api", "acme.depot.v2beta1", "v2beta1", 1],
    ["api/more", "plain", undefined, 1],
    ["internal/apis/proto/pay/ledger/v1", "acme.pay.ledger.v1", "v1", 2],
    ["mixed", "acme.v1", undefined, 2],
  ]);
});

describe("with no buf.yaml", () => {
  test.each([
    ["a package root", "src/main/proto/acme/b/b.proto", "acme/b/b.proto"],
    ["a sibling", "src/main/proto/acme/a/b.proto", "b.proto"],
    ["the repository's root", "shared/b.proto", "shared/b.proto"],
    ["third_party", "third_party/lib/x/b.proto", "x/b.proto"],
    ["a Go path", "shared/b.proto", "example.com/acme/repo/shared/b.proto"],
    ["a package that its folder does not spell", "elsewhere/b.proto", "acme/b/b.proto"],
    ["a relative path", "src/main/proto/acme/b/b.proto", "../b/b.proto"],
  ])("an import is found by %s", async (_, path, name) => {
    const apis = await discover({
      "src/main/proto/acme/a/a.proto": proto("acme.a", `import "${name}";`),
      [path]: proto("acme.b", 'import "deep/c.proto";'),
      "vendor/deep/c.proto": proto("deep"),
    });
    const { files, reaches } = apis["src/main/proto/acme/a"]!;
    expect([...files, ...reaches].sort()).toEqual(
      ["src/main/proto/acme/a/a.proto", path, "vendor/deep/c.proto"].sort(),
    );
  });

  test("each of two roots finds its own copy", async () => {
    const service = (root: string) => ({
      [`${root}/api/a.proto`]: proto("api", 'import "common/c.proto";'),
      [`${root}/common/c.proto`]: proto("common"),
    });
    const apis = await discover({ ...service("one"), ...service("two") });
    expect(apis["one/api"]!.reaches).toEqual(["one/common/c.proto"]);
    expect(apis["two/api"]!.reaches).toEqual(["two/common/c.proto"]);
  });
});

test("buf.yaml sets the roots, and what is left out", async () => {
  const apis = await discover({
    "buf.yaml": "version: v2\nmodules:\n- {path: p, includes: [p/a], excludes: [p/a/old]}\n- path: q\n",
    "p/a/a.proto": proto("a", 'import "c/c.proto";', 'import "gone.proto";'),
    "p/a/old/a.proto": proto("old"),
    "p/b/b.proto": proto("b"),
    "q/c/c.proto": proto("c"),
    "outside/o.proto": proto("o"),
  });
  expect(Object.keys(apis)).toEqual(["outside", "p/a", "q/c"]);
  expect(apis["p/a"]).toMatchObject({
    reaches: ["q/c/c.proto", "q/gone.proto"],
    toolFiles: ["buf.yaml", "buf.lock"],
  });
});
