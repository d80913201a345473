import { expect, test } from "vitest";
import { changes, edit, proto } from "./support.ts";

const kept = "message Crate {}";
const size = "enum Size { SIZE_UNSPECIFIED = 0; }";

test("the last of a package's enums, messages or extensions is missed as much as any other", async () => {
  const extension = [
    'import "google/protobuf/descriptor.proto";',
    "extend google.protobuf.FileOptions { string a = 5000; }",
  ];
  const report = await edit(
    {
      "a/a.proto": proto("a.v1", kept, size),
      "b/b.proto": proto("b.v1", `message Crate { ${size} }`),
      "c/c.proto": proto("c.v1", kept, size),
      "d/d.proto": proto("d.v1", ...extension, kept),
      "e/e.proto": proto("e.v1", kept),
      "e/size.proto": proto("e.v1", size),
    },
    {
      "a/a.proto": proto("a.v1", kept),
      "b/b.proto": proto("b.v1", kept),
      "c/c.proto": proto("c.v1", size),
      "d/d.proto": proto("d.v1", kept),
      "e/size.proto": null,
    },
  );
  expect(changes(report)).toEqual({
    a: ["PACKAGE_ENUM_NO_DELETE old a/a.proto:4"],
    b: ["PACKAGE_ENUM_NO_DELETE old b/b.proto:3"],
    c: ["PACKAGE_MESSAGE_NO_DELETE old c/c.proto:3"],
    d: ["PACKAGE_EXTENSION_NO_DELETE old d/d.proto:4"],
    e: ["PACKAGE_ENUM_NO_DELETE old e/size.proto:3"],
  });
});

test.each([
  ["{ use: [PACKAGE] }", "PACKAGE_ENUM_NO_DELETE"],
  ["{ use: [WIRE] }", "proto-removal-allowed"],
  ["{ use: [PACKAGE], ignore_only: { PACKAGE_ENUM_NO_DELETE: [a] } }", "proto-removal-allowed"],
])("under breaking: %s, losing the last enum is %s", async (section, rule) => {
  const report = await edit(
    { "buf.yaml": `version: v2\nbreaking: ${section}`, "a/a.proto": proto("a.v1", kept, size) },
    { "a/a.proto": proto("a.v1", kept) },
  );
  expect(changes(report)).toEqual({ a: [`${rule} old a/a.proto:4`] });
});
