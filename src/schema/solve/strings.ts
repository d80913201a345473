import { type Constraint, select, sizeRange } from "../constraints.ts";
import { stringFormat } from "../strings/formats.ts";
import { samplesOf } from "../strings/sample.ts";
import { patternLengths } from "../strings/syntax.ts";
import { type Candidates, failing, noCandidates, none, type Task, unknown } from "./outcome.ts";

const maxLength = 200_000;
const oddStrings = ["Example 1", "EXAMPLE", "123", "a", "A", "1", "a-b_c.d", "!", " ", "é", ""];
const wordsByName: [RegExp, string][] = [
  [/mail/i, "user@example.com"],
  [/(url|uri|href|link)$/i, "https://example.com"],
  [/(_at|[a-z]At|[tT]ime|[tT]imestamp)$/, "2024-01-15T09:30:00Z"],
  [/(^|_|[a-z](?=D))[dD]ate$/, "2024-01-15"],
  [/(^id|_id|Id|ID)$/, "a1b2c3"],
  [/currency/i, "EUR"],
  [/country/i, "DE"],
  [/phone/i, "+12025550123"],
];

export function stringCandidates({ constraints, hint }: Task): Candidates {
  const broken = failing(constraints);
  const patterns = select(constraints, "pattern").map(({ source }) => source);
  const formats = select(constraints, "format").map(({ name }) => name);
  const implied = formats.flatMap((name) => [name, ...(stringFormat(name)?.within ?? [])]);
  const brokenFormats = select(broken, "format").map(({ name }) => name);
  if (select(broken, "pattern").some(({ source }) => patterns.includes(source))) return noCandidates;
  if (brokenFormats.some((name) => implied.includes(name))) return noCandidates;

  const ranges = [
    sizeRange(constraints, "length"),
    ...patterns.map(patternLengths),
    ...formats
      .map((name) => stringFormat(name)?.lengths ?? [0, Infinity])
      .map(([min = 0, max = 0]) => ({ min, max })),
  ];
  const min = Math.max(...ranges.map((range) => range.min));
  const max = Math.min(...ranges.map((range) => range.max));
  if (min > max) return noCandidates;
  const strange = brokenFormats.find((name) => !stringFormat(name));
  if (strange !== undefined)
    return { values: [], otherwise: unknown(`the format \`${strange}\` is not known`) };
  if (max === 0) return { values: [""], otherwise: none };
  if (min > maxLength)
    return { values: [], otherwise: unknown("only a very long string could tell them apart") };
  const values = strings(constraints, hint, min, max);
  return { values, otherwise: unknown("no string was found that tells them apart") };
}

function* strings(
  constraints: readonly Constraint[],
  hint: string,
  min: number,
  max: number,
): Generator<string> {
  const fit = (text: string): string =>
    text.length < min ? text.padEnd(min, text || "a") : text.slice(0, max);
  for (const { name } of select(constraints, "format")) {
    const { samples = [], stretch } = stringFormat(name) ?? {};
    yield* samples;
    if (!stretch) continue;
    const [head, filler, tail] = stretch;
    yield (
      head + filler.repeat(Math.max(1, Math.ceil((min - head.length - tail.length) / filler.length))) + tail
    );
  }
  const word = wordsByName.find(([name]) => name.test(hint))?.[1];
  if (word !== undefined) yield word;
  yield fit("example");
  for (const { source } of select(constraints, "pattern")) {
    for (const sample of samplesOf(source, min)) {
      yield sample;
      // A pattern without anchors allows anything around its match.
      if (!source.endsWith("$")) yield* [sample.padEnd(min, "a"), `${sample}!`];
      if (!source.startsWith("^")) yield* [sample.padStart(min, "a"), `!${sample}`];
    }
  }
  yield* oddStrings.map(fit);
  yield fit("a".repeat(300));
  const excluded = select(failing(constraints), "enum").reduce((sum, { values }) => sum + values.size, 0);
  for (let serial = 2; serial < excluded + 3; serial++) {
    const suffix = serial.toString(36);
    yield fit("example").slice(0, Math.max(0, max - suffix.length)) + suffix;
  }
}
