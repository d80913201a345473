import { expect, test } from "vitest";
import { layoutOf, lineInPath } from "../../src/model/api-id.ts";
import { fingerprintOf } from "../../src/model/fingerprint.ts";
import { stringifyJson } from "../../src/model/json.ts";
import { ReleaseIndex } from "../../src/model/release-index.ts";

test.each([
  ["proto/payments/ledger/v1", "proto/payments/ledger/v1"],
  ["internal/apis/proto/payments/ledger/v10/types", "proto/payments/ledger/v10"],
  ["proto/users/v1beta1", "proto/users/v1beta1"],
  ["proto/v1", undefined],
  ["proto/a/b/c/v1", undefined],
  ["openapi/payments/ledger/v1", undefined],
])("the layout gives %s the id %s", (path, id) => {
  expect(layoutOf("proto", path)?.id).toBe(id);
});

test("a line is read from a folder's or a file's name", () => {
  expect(["api/v1beta1/spec.yaml", "specs/v2.json", "vendor/spec.yaml"].map(lineInPath)).toEqual([
    "v1beta1",
    "v2",
    undefined,
  ]);
});

test("a fingerprint is pinned, since users store it, and ignores the order of keys", () => {
  const fact = { rule: "r", place: "p", before: { a: 1, b: 2 }, after: 2n ** 63n };
  expect(fingerprintOf("id", fact)).toBe("fp-80ab6264575a");
  expect(fingerprintOf("id", { ...fact, before: { b: 2, a: 1 } })).toBe(fingerprintOf("id", fact));
  expect(fingerprintOf("id", { ...fact, after: 2n ** 63n + 1n })).not.toBe(fingerprintOf("id", fact));
});

test("a bigint is written as a number, and text that looks like one stays text", () => {
  expect(stringifyJson([2n ** 63n, "bigint1"])).toBe('[9223372036854775808,"bigint1"]');
});

test("tags of both shapes are one line's releases, in SemVer order", () => {
  const names = [
    "a/b/v1/v1.10.0",
    "a/b/v1.9.0",
    "a/b/v2.0.0-rc.1",
    "a/b/v0.1.0",
    "a/b/v1.2",
    "a/b-admin/v1.11.0",
  ];
  const index = new ReleaseIndex(
    names.map((name) => ({ name: `proto/${name}`, message: "" })),
    ["proto"],
  );
  const releases = (line: string) =>
    index
      .releasesOf({ id: `proto/a/b/${line}`, line })
      .map(({ version, lifecycle }) => `${version} ${lifecycle}`);
  expect(releases("v1")).toEqual(["v1.9.0 stable", "v1.10.0 stable"]);
  expect(releases("v2")).toEqual(["v2.0.0-rc.1 beta"]);
  expect(releases("v0")).toEqual(["v0.1.0 experimental"]);
});
