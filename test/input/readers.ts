// Each reader that we wrote, with a sample to damage and what must hold for any text.
import assert from "node:assert/strict";
import { load } from "js-yaml";
import { readCodeOwners } from "../../src/catalog/generate/codeowners.ts";
import { readCode } from "../../src/consumer/draft/code.ts";
import { readDirectives } from "../../src/consumer/ecosystems/go/go-mod.ts";
import { declarationsIn, variableIn } from "../../src/consumer/ecosystems/gradle/script.ts";
import { readRequirement } from "../../src/consumer/ecosystems/python/requirement.ts";
import { scanOutline } from "../../src/formats/avro/read/outline.ts";
import { scanLinks } from "../../src/formats/documents/links.ts";
import { hasTopLevelEntries, infoTitle } from "../../src/formats/documents/top-level.ts";
import { outlineOf } from "../../src/formats/graphql/discovery/outline.ts";
import { parseNotation } from "../../src/formats/parquet/notation.ts";
import { scanProto } from "../../src/formats/proto/sources/scan.ts";
import { loadTypeMux } from "../../src/idl/typemux/load.ts";
import { SchemaError } from "../../src/model/errors.ts";
import { escapePointer } from "../../src/model/json.ts";
import { parseDocument } from "../../src/workspace/document.ts";
import { MemoryTree } from "../../src/workspace/memory-tree.ts";

function succeeds(work: () => unknown) {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

function assertLine(line: number | undefined, text: string) {
  assert(line >= 1 && line <= text.split("\n").length, `line ${line} is not in the text`);
}

/** Undefined where the text is refused, which must be with a line of it. */
async function orRefused<Result>(text: string, read: () => Result) {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    assertLine(error.position.line, text);
    return undefined;
  }
}

function* pointersIn(value: unknown, pointer = ""): Generator<string> {
  yield pointer;
  if (typeof value !== "object" || value === null) return;
  for (const [key, member] of Object.entries(value))
    yield* pointersIn(member, `${pointer}/${escapePointer(key)}`);
}

async function readDocument(file: string, text: string) {
  const document = await orRefused(text, () => parseDocument(file, text));
  if (document) for (const pointer of pointersIn(document.value)) assertLine(document.lineOf(pointer), text);
  return document;
}

const yaml = `openapi: 3.1.0
info: { title: "A \\"b\\"", v: [1,
  2] }
base: &base
  list:
    - 'it''s' # why
    - $ref: other.yaml#/a
paths:
  <<: *base
  ? key
  : |
    text
  mapping:
    a: b.yaml
`;

export const readers: Record<string, [sample: string, read: (text: string) => unknown]> = {
  JSON: [
    '{\n "a": [1, -2.5e3, true, null],\n "b\\n/": {"c": "\\u00e9\\\\", "dd": {}},\n "eee": 9007199254740993\n}',
    async (text) => {
      const isValid = succeeds(() => JSON.parse(text));
      if (await readDocument("a.json", text)) assert(isValid);
      else if (isValid) assert.throws(() => load(text), /duplicated|indentation|nesting/);
    },
  ],
  YAML: [yaml, (text) => readDocument("a.yaml", text)],
  "the glance at a spec": [
    yaml,
    (text) => {
      assert(!infoTitle(text)?.includes("\n"));
      assert(!hasTopLevelEntries(text, "paths") || text.includes("paths"));
      for (const link of scanLinks(text, "a.yaml")) assert.equal(link.length, 2);
    },
  ],
  "the protobuf scan": [
    'syntax = "proto3";\npackage a.v1; // b\nimport public "c/" \'d.proto\';\n/* e */ message F { string g = 1 [h = "}"]; }\n',
    (text) => {
      for (const { start, end, line } of scanProto(text).imports) {
        assert.match(text[start] + text[end - 1], /^["']{2}$/);
        assertLine(line, text);
      }
    },
  ],
  "the Avro outline": [
    '// a\n{"protocol": "P", "types": [{"type": "record", "name": "a.B", "fields": [{"name": "c", "type": ["null", {"type": "map", "values": "D"}]}]}] /* e */}',
    (text) => {
      const { tops, defines, needs } = scanOutline(text);
      assert(tops.every((name) => defines.includes(name)));
      assert(needs.flat().every((name) => !defines.includes(name)));
    },
  ],
  "Parquet notation": [
    "message m { // a\n required binary id (STRING) = 1;\n optional group g (LIST) { repeated fixed_len_byte_array(4) `e` (DECIMAL(4,2)); }\n}",
    (text) => orRefused(text, () => parseNotation("a.parquet", text)),
  ],
  "the GraphQL outline": [
    '"""a"""\nextend type A implements B & C @key(fields: "id") {\n f(x: [D!] = [1]): E # g\n}\nunion U = A | B\ndirective @d(a: Int) on FIELD\n',
    (text) => {
      const { needs, defines } = outlineOf(text, "a.graphql");
      assert([...needs].every((name) => !defines.has(name)));
    },
  ],
  TypeMUX: [
    'namespace a.v1\n/// b\nenum E { X = 1 }\ntype A {\n  c: map<string, []E> = 1 @required\n  d: string @default("x")\n}\nunion U { A }\nservice S {\n  rpc Get(A) returns (stream A) @http.path("/a/{d}")\n}\n',
    (text) => orRefused(text, () => loadTypeMux({ text: async () => text }, "a.typemux")),
  ],
  "go.mod": [
    'module a\n\nrequire (\n\t"b.c/d" v1.2.3 // indirect\n)\nreplace b.c/d => ../d // e\n',
    (text) => {
      for (const { words } of readDirectives(text)) {
        for (const { start, end, value } of words) assert.equal(text.slice(start, end), value);
      }
    },
  ],
  Gradle: [
    'val v = "1.2.3" /* a */\ndependencies {\n  api("b.c:d:${v}") // e\n  api group: \'b.c\', name: \'d\', version: v\n  api("b.c", "d", """1""")\n}\n',
    (text) => {
      const file = { file: "build.gradle", text };
      for (const { name, group, artifact } of declarationsIn(file)) {
        assert.equal([group, artifact].map(({ start, end }) => text.slice(start, end)).join(":"), name);
      }
      for (const { start, end, value } of variableIn([file], "v").definitions)
        assert.equal(end - start, value.length);
    },
  ],
  "source code": [
    "import a from \"b\\\"\"; // c\nconst d = /[/]\\//, e = `f`; /* g */ # h\n'''i''' 'j'\n",
    (text) => {
      for (const language of ["go", "javascript", "jvm", "proto", "python"] as const) {
        const { bare, withoutComments, strings } = readCode(text, language);
        assert.deepEqual([bare.length, withoutComments.length], [text.length, text.length]);
        for (const { start, end, value } of strings) assert.equal(text.slice(start, end), value);
      }
    },
  ],
  "a Python requirement": [
    'Acme_Ledger.v1[grpc] (>=1.2, <2.0) ; python_version > "3" # a',
    (text) => {
      const splices = readRequirement(text, 0)?.moved({ kind: "python", name: "b", version: "v2.1.0" });
      if (!splices) return;
      const moved = splices.reduceRight(
        (all, { start, end, text }) => all.slice(0, start) + text + all.slice(end),
        text,
      );
      assert.match(readRequirement(moved, 0).name, /^b/);
    },
  ],
  CODEOWNERS: [
    "# a\n* @all\n/apis/**/v?/*.yaml @a/b c@d.e # f\ndocs\\ x/ @g\n",
    async (text) => {
      const ownersOf = await orRefused(text, () =>
        readCodeOwners(new MemoryTree(new Map([["CODEOWNERS", text]]))),
      );
      const owners = ownersOf?.(["apis/payments/ledger/v1/the-ledger-service.yaml", "docs x/y"]) ?? [];
      assert(owners.every((owner) => owner.includes("@")));
    },
  ],
};
