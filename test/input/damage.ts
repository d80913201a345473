import fc from "fast-check";

const slips = [
  ..." \n\t\"'`\\/*#:;,=()[]{}<>&!|?-@$.0a\0\u00a0\u2028é😀",
  "",
  "",
  "//",
  "/*",
  '"""',
  "__proto__",
  "constructor",
];

/** A sample with characters mistyped, stretches moved, or its end lost. */
export function damaged(sample: string) {
  const place = fc.nat(sample.length);
  const stretch = fc.tuple(place, fc.nat(20)).map(([at, length]) => sample.slice(at, at + length));
  const edit = fc.tuple(
    place,
    fc.constantFrom(0, 0, 1, 1, 2, 9, Infinity),
    fc.oneof(fc.constantFrom(...slips), stretch),
  );
  return fc
    .array(fc.noBias(edit), { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), sample),
    );
}

export const numRuns = Number(process.env.FUZZ_RUNS ?? 300);
