import fc from "fast-check";
import { expect, test } from "vitest";
import { backtrack } from "../../src/schema/strings/backtrack.ts";
import { checkedFormats, fitsFormat, stringFormat } from "../../src/schema/strings/formats.ts";
import { parseWithFlags } from "../../src/schema/strings/syntax.ts";

// V8 misreads a bare astral character after a backreference, hence its group.
const atom = fc.constantFrom(
  ..."aab.",
  "(?:😀)",
  "[ab]",
  "[^a]",
  "\\w",
  "\\d",
  "\\1",
  "\\2",
  "\\b",
  "\\B",
  "^",
  "$",
);
const opening = fc.constantFrom("(", "(", "(?:", "(?=", "(?!", "(?<=", "(?<!");
const quantifier = fc.constantFrom("", "", "", "*", "+", "?", "*?", "+?", "{2}", "{0,2}", "{1,}?");

function patterns(depth: number): fc.Arbitrary<string> {
  const group = () => fc.tuple(opening, patterns(depth - 1)).map(([open, inner]) => `${open}${inner})`);
  const term = fc
    .tuple(depth > 0 ? fc.oneof(atom, group()) : atom, quantifier)
    .map(([element, times]) => (/^(\\b|\\B|\^|\$|\(\?[=!<])/.test(element) ? element : element + times));
  const alternative = fc.array(term, { maxLength: 3 }).map((terms) => terms.join(""));
  return fc.array(alternative, { minLength: 1, maxLength: 2 }).map((each) => each.join("|"));
}

test("counted matching agrees with the native engine", () => {
  const seed = 1;
  const texts = fc.sample(fc.string({ unit: fc.constantFrom(..."aaabb1 \n😀"), maxLength: 6 }), {
    seed,
    numRuns: 25,
  });
  const answers = [];
  for (const [index, inner] of fc.sample(patterns(2), { seed, numRuns: 400 }).entries()) {
    // Under `u`, V8 also starts a match inside a surrogate pair, against the standard.
    const [source, flags] = index % 3 ? [`^(?:${inner})$`, index % 2 ? "u" : ""] : [inner, ""];
    const pattern = parseWithFlags(source, flags);
    if (!pattern) continue;
    const ours = texts.map((text) => backtrack(pattern.tree, flags, text, 1e6));
    expect(ours, `/${source}/${flags}`).toEqual(texts.map((text) => pattern.regExp.test(text)));
    answers.push(...ours);
  }
  expect(new Set(answers)).toEqual(new Set([true, false]));
});

test("it stops after its steps, and a long text does not overflow the stack", () => {
  const tree = (source: string) => parseWithFlags(source, "")!.tree;
  expect(backtrack(tree("^(a+)+$"), "", `${"a".repeat(40)}!`, 10_000)).toBeUndefined();
  expect(backtrack(tree("^(?!(a+)+$)"), "", `${"a".repeat(40)}!`, 10_000)).toBeUndefined();
  expect(backtrack(tree("^(a|b)*$"), "", "ab".repeat(20_000), 1e6)).toBe(true);
});

test.each(checkedFormats().filter(stringFormat))("the format %s takes its own samples", (name) => {
  const { samples, stretch: [head, filler, tail] = ["", "", ""] } = stringFormat(name)!;
  const texts = filler ? [...samples, head + filler.repeat(40) + tail] : samples;
  expect(texts.filter((text) => !fitsFormat(name, text))).toEqual([]);
});
