import fc from "fast-check";
import { dump } from "js-yaml";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { escapePointer } from "../../src/model/json.ts";
import { parseDocument } from "../../src/workspace/document.ts";
import { createLineCounter, type Parsed } from "../../src/workspace/document/parsed.ts";
import { parseQuickly, parseYaml } from "../../src/workspace/document/yaml.ts";

const sample = `---
# A comment
openapi: 3.1.0
title: It's a:b, [c] d#e ü
flags:
- true
- False
- null
- 007
- 12
- 12345678901234567890
-   padded: 1
    more: 2
- - nested
  - 'it''s'
- ~
- |+
  kept

paths:
  /a/{id}:
    200: "two" # why
    'x y':
    1.10: >-
      folded
      # text

    wrapped: one
      two
    below:
      on its own line
    flow: [a,
      { b: c }]
    base: &base
      deep:
        - k: v
    again: *base
    list:
      - name: a
        in: "q\\n"
      - {}
last: |
  no line end`;

function* pointersIn(value: unknown, pointer = ""): Generator<string> {
  yield* [pointer, `${pointer}/missing`];
  if (typeof value !== "object" || value === null) return;
  // The full parser knows no position for an item that is left empty.
  const members = Object.entries(value).filter(
    ([, member]) => (member ?? "") !== "" || !Array.isArray(value),
  );
  for (const [key, member] of members) yield* pointersIn(member, `${pointer}/${escapePointer(key)}`);
}

function reading({ value, text, offsetOf }: Parsed) {
  const lineAt = createLineCounter(text);
  return { value, lines: [...pointersIn(value)].map((pointer) => `${pointer} ${lineAt(offsetOf(pointer))}`) };
}

/** Whether the fast path took the text. These are all small, so `parseYaml` is the full parser. */
function agrees(text: string) {
  const quick = parseQuickly(text);
  if (quick) expect(reading(quick)).toEqual(reading(parseYaml(text)));
  return quick !== undefined;
}

const runs = { seed: 1, numRuns: 400 };

test("the fast path reads each kind of value as the full parser does, on the same lines", () => {
  expect(agrees(sample)).toBe(true);
});

test("it agrees on whatever is written in block style", () => {
  const written = fc.tuple(
    fc.dictionary(fc.stringMatching(/^[a-z/]\w*$/), fc.jsonValue({ maxDepth: 3 })),
    fc.integer({ min: 1, max: 4 }),
  );
  const taken = fc
    .sample(written, runs)
    .filter(([value, flowLevel]) => agrees(dump(value, { flowLevel, lineWidth: 30 })));
  expect(taken.length).toBeGreaterThan(runs.numRuns / 3);
});

test("after a slip of the hand it agrees, or leaves the text to the full parser", () => {
  const slips = [
    ..." \n\t:-#'\"|>&*!?[]{},%~a0\r\u00a0\u0007",
    "",
    ": ",
    "- ",
    " #",
    "\n  ",
    "\n---\n",
    "<<: ",
    "\n#\n",
  ];
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(2), fc.constantFrom(...slips));
  const taken = fc
    .sample(fc.array(fc.noBias(edit), { minLength: 1, maxLength: 2 }), runs)
    .map((edits) =>
      edits.reduce((text, [at, cut, slip]) => text.slice(0, at) + slip + text.slice(at + cut), sample),
    )
    .filter(agrees);
  expect(taken.length).toBeGreaterThan(runs.numRuns / 5);
});

test.each(["aa: &b :\n   -", "a:\n long: ! b:\n    -", "- ! ?"])(
  "%j, which only its column makes invalid, is not taken",
  (text) => {
    expect(() => parseYaml(text)).toThrow("Not valid YAML");
    expect(parseQuickly(text)).toBeUndefined();
  },
);

test("a lone carriage return, which starts a line, is left to the full parser", () => {
  expect(parseQuickly("a:\n  \rb: 1\n")).toBeUndefined();
});

test("it means what the `yaml` package means", () => {
  const words = ["a", "two words", " ", "\n", "\n\n", "\n  b", "#", ": ", "- ", "'", "é", "😀", "1", "null"];
  const text = fc.array(fc.constantFrom(...words), { maxLength: 8 }).map((parts) => `${parts.join("")}.`);
  const entry = fc.dictionary(fc.constantFrom("ab", "abc", "abXd", "abcd"), fc.oneof(text, fc.array(text)));
  const written = dump({ entries: fc.sample(entry, { seed: 1, numRuns: 150 }) }, { lineWidth: 20 });
  expect(parseQuickly(written)?.value).toEqual(parse(written));
});

test("the levels that it reads count towards the limit on nesting", () => {
  const keys = Array.from({ length: 90 }, (_, depth) => `${" ".repeat(depth)}a:`).join("\n");
  expect(parseQuickly(`${keys} ${"[".repeat(200)}${"]".repeat(200)}\n`)).toBeUndefined();
});

test("a fault in a large file is told with its line", async () => {
  const keys = Array.from({ length: 2000 }, (_, index) => `key${index}: ${"text ".repeat(11)}end\n`).join("");
  expect((await parseDocument("a.yaml", keys)).lineOf("/key1999")).toBe(2000);
  await expect(parseDocument("a.yaml", `${keys}key7: again\n`)).rejects.toThrow(
    /a\.yaml:2001.*`key7` appears twice/,
  );
});
