import fc from "fast-check";
import { dump } from "js-yaml";
import { describe, expect, test } from "vitest";
import { SchemaError } from "../../src/model/errors.ts";
import { escapePointer, stringifyJson } from "../../src/model/json.ts";
import { parseDocument } from "../../src/workspace/document.ts";

const valueOf = async (file: string, text: string) => (await parseDocument(file, text)).value as any;

describe("values", () => {
  test("YAML has its 1.2 meaning, with merge keys", async () => {
    const text = "base: &b { on: no, day: 2024-01-02, time: 12:30 }\nuse: { <<: *b, on: 0o17, n: ~ }\n";
    expect((await valueOf("a.yaml", text)).use).toEqual({
      on: 15,
      day: "2024-01-02",
      time: "12:30",
      n: null,
    });
  });

  test("keys keep their spelling", async () => {
    expect(await valueOf("a.yaml", "1.10: a\n007: b\nNull: c\n")).toEqual({
      "1.10": "a",
      "007": "b",
      Null: "c",
    });
  });

  test.each(["a.json", "a.yaml"])("integers beyond 2^53 stay exact in %s", async (file) => {
    const text = '{"a/b": [1, {"max": 9223372036854775807, "min": -9007199254740993}], "f": 1e30}';
    const expected = { "a/b": [1, { max: 9223372036854775807n, min: -9007199254740993n }], f: 1e30 };
    expect(await valueOf(file, file === "a.yaml" ? `# flow\n${text}` : text)).toEqual(expected);
  });

  test.each([
    ["a.json", '{"__proto__": {"type": "string"}}'],
    ["a.yaml", "__proto__:\n  type: string\n"],
  ])("`__proto__` is an ordinary key in %s", async (file, text) => {
    const value = await valueOf(file, text);
    expect(Object.keys(value)).toEqual(["__proto__"]);
    expect(value.type).toBeUndefined();
  });

  test("a stray `---` at either end is no second document", async () => {
    expect(await valueOf("a.yml", "---\n---\na: 1\n---\n")).toEqual({ a: 1 });
  });

  test("brackets and quotes may go on under their key, and text that only looks so is left alone", async () => {
    const text = `a:
  text: |
    key: [
    "x
  list: [
    it's, "]", # ]
  ]
  items:
  - ex: {
    "k":"v"
    }
    said: "one
two"
last: 1
`;
    const { value, lineOf } = await parseDocument("a.yaml", text);
    const items = [{ ex: { k: "v" }, said: "one two" }];
    expect(value).toEqual({ a: { text: 'key: [\n"x\n', list: ["it's", "]"], items }, last: 1 });
    expect(lineOf("/last")).toBe(14);
  });
});

describe("lines", () => {
  test("a look-up ends at the nearest ancestor, and follows aliases to where the key is written", async () => {
    const { lineOf } = await parseDocument(
      "a.yaml",
      "a: &x\n  k: 1\nb:\n  <<: *x\n  list:\n    - 1\n    - *x\n",
    );
    expect(["", "/b/k", "/b/list/1", "/b/list/1/k", "/b/list/7/z", "/no"].map(lineOf)).toEqual([
      1, 2, 7, 2, 5, 1,
    ]);
  });

  test.each([
    ["a.json", (value: unknown) => JSON.stringify(value, null, 2)],
    ["a.yaml", (value: unknown) => dump(value)],
  ])("any key of any %s is found on its line", async (file, write) => {
    const path = fc.array(fc.tuple(fc.string(), fc.jsonValue({ maxDepth: 2 })), { maxLength: 4 });
    const property = fc.asyncProperty(path, async (steps) => {
      const value = steps.reduceRight<unknown>(
        (inner, [key, noise]) => ({ "0 noise": noise, [key]: [noise, inner] }),
        { needle: 1 },
      );
      const text = write(JSON.parse(JSON.stringify(value)));
      const document = await parseDocument(file, text);
      const pointer = `${steps.map(([key]) => `/${escapePointer(key)}/1`).join("")}/needle`;
      expect(JSON.parse(stringifyJson(document.value))).toEqual(JSON.parse(JSON.stringify(value)));
      expect(text.split("\n")[document.lineOf(pointer) - 1]).toContain("needle");
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("bad input", () => {
  const bomb = Array.from({ length: 9 }, (_, n) => `l${n + 1}: &l${n + 1} [${Array(9).fill(`*l${n}`)}]`);
  test.each([
    ["a.yaml", "a: 1\n<<<<<<< HEAD\nb: 1\n=======\nb: 2\n>>>>>>> x\n", 2, /merge conflict/],
    ["a.json", '{\n<<<<<<< HEAD\n"a": 1\n=======\n>>>>>>> x\n}', 2, /merge conflict/],
    ["a.yaml", "version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 1\n", 1, /LFS pointer/],
    ["a.json", " \n", 1, /empty/],
    ["a.yaml", "# nothing\n", 1, /empty/],
    ["a.yaml", "<!DOCTYPE html>\n<html>Not found</html>", 1, /HTML page/],
    ["a.yaml", "```yaml\na: 1\n```\n", 1, /code fence/],
    ["a.yaml", "a: 1\nb:\u00a02\nc: 3\n", 2, /no-break space/],
    ["a.yaml", "a:\n\tb: 1\n", 2, /tab/],
    ["a.yaml", "a: 1\nb: 2\n'a': 3\n", 3, /`a` appears twice/],
    ["a.yaml", "l: [\n 1\n]\nb: 2\nb: 3\n", 5, /`b` appears twice/],
    ["a.yaml", 'a: "open\nb: 1\nc: "x"\n', 2, /quotes/],
    ["a.json", '{"a": 1,\n "b": {"a": 2},\n "a": 3}', 3, /`a` appears twice/],
    ["a.yaml", "a: 1\n---\nb: 2\n", 3, /second YAML document/],
    ["a.json", '{\n"a": 1,\n}', 2, /comma follows the last/],
    ["a.json", '{\n// note\n"a": 1}', 2, /no comments/],
    ["a.json", '{\n"a": 1,\n"b": nope}', 3, /found `n`/],
    ["a.json", '{\n"a": [1,\n', 2, /file ends/],
    ["a.json", '{\n"a": "\\d"}', 2, /bad escape/],
    ["a.yaml", "a: &a\n  b: *a\n", 2, /inside its own anchor/],
    ["a.yaml", ["l0: &l0 [x]", ...bomb].join("\n"), 8, /Aliases expand/],
    ["a.json", "[".repeat(100_000) + "]".repeat(100_000), 1, /nest more than/],
    ["a.yaml", `a: ${"[".repeat(100_000)}`, 1, /nest more than/],
  ])("%s, case %#, is refused with its line and cause", async (file, text, line, reason) => {
    const error = await parseDocument(file, text).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SchemaError);
    expect(error.reason).toMatch(reason);
    expect(error.position).toEqual({ file, line });
  });

  test.each(["a.json", "a.yaml"])("no text makes the reader of %s crash", async (file) => {
    const piece = fc.constantFrom(
      ..."{}[],:\"'\\\n #-?|>!\t",
      "a",
      "1",
      ": ",
      "\n  ",
      "&x ",
      "*x",
      "<<",
      "---\n",
      "null",
    );
    const property = fc.asyncProperty(fc.array(piece, { maxLength: 14 }), async (pieces) => {
      const result = await parseDocument(file, pieces.join("")).catch((thrown) => thrown);
      if (result instanceof Error) expect(result).toBeInstanceOf(SchemaError);
      expect(result.position?.line ?? result.lineOf("/a/0/a")).toBeGreaterThan(0);
    });
    await fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});
