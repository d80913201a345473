import { type Constraint, type Only, select } from "../constraints.ts";
import { numberFormats } from "../strings/formats.ts";
import { isMultiple, Kind, type Numeric, scaled, toDecimal } from "../values.ts";
import { type Candidates, chain, failing, noCandidates, none, unknown } from "./outcome.ts";

type Limit = Pick<Only<"bound">, "end" | "limit" | "exclusive">;

const tries = 64;

/** Candidates lie on a grid: the multiples of all factors, or fine decimals where any fraction will do. */
export function numberCandidates(constraints: readonly Constraint[], kind: number): Candidates {
  const broken = failing(constraints);
  const formats = select(constraints, "format").map(({ name }) => name);
  const limits: Limit[] = [
    ...select(constraints, "bound").filter(({ measure }) => measure === "number"),
    ...formats.flatMap((name) => rangeOf(name, false)),
  ];
  const brokenFormats = select(broken, "format").map(({ name }) => name);
  if (brokenFormats.some((name) => formats.includes(name))) return noCandidates;
  const outside = brokenFormats.map((name) => rangeOf(name, true)).filter((range) => range.length > 0);
  const sides =
    outside.length === 0 ? [[]] : [0, 1].map((side) => outside.map((range) => range[side] as Limit));
  const grids = sides.map((side) => onGrid([...limits, ...side], constraints, kind));
  const strange = brokenFormats.find((name) => !numberFormats.has(name));
  const open = grids.find(({ otherwise }) => otherwise !== none)?.otherwise;
  const values = chain(...grids.map((grid) => grid.values));
  if (strange === undefined || grids.every((grid) => grid === noCandidates))
    return { values, otherwise: open ?? none };
  return { values: [], otherwise: unknown(`the format \`${strange}\` is not known`) };
}

function rangeOf(format: string, outside: boolean): Limit[] {
  const range = numberFormats.get(format);
  if (!range) return [];
  const [least, greatest] = range;
  return [
    { end: "min", limit: outside ? greatest : least, exclusive: outside },
    { end: "max", limit: outside ? least : greatest, exclusive: outside },
  ];
}

function onGrid(limits: Limit[], constraints: readonly Constraint[], kind: number): Candidates {
  const broken = failing(constraints);
  const factors = select(constraints, "multipleOf").map(({ factor }) => factor);
  if (kind === Kind.integer) factors.push(1);
  const avoided = select(broken, "multipleOf").map(({ factor }) => factor);
  if (kind === Kind.fraction) avoided.push(1);
  const numbers = [...factors, ...avoided, ...limits.map(({ limit }) => limit)];
  const scale = Math.max(0, ...numbers.map((each) => toDecimal(each).scale)) + 1;
  const step = factors.map((factor) => scaled(factor, scale)).reduce(leastCommonMultiple, 1n);
  const valueAt = (index: bigint): Numeric => fromScaled(index * step, scale);
  const dense = factors.length === 0;
  if (!dense && avoided.some((factor) => isMultiple(valueAt(1n), factor))) return noCandidates;

  let [low, high]: (bigint | undefined)[] = [];
  for (const { end, limit, exclusive } of limits) {
    const edge = scaled(limit, scale);
    const index =
      end === "min"
        ? -floorDivide(-edge - (exclusive ? 1n : 0n), step)
        : floorDivide(edge - (exclusive ? 1n : 0n), step);
    if (end === "min" && (low === undefined || index > low)) low = index;
    if (end === "max" && (high === undefined || index < high)) high = index;
  }
  const clamp = (index: bigint): bigint =>
    low !== undefined && index < low ? low : high !== undefined && index > high ? high : index;
  if (low !== undefined && high !== undefined && low > high) return noCandidates;

  const one = scaled(1, scale);
  const start = clamp(dense ? one + one / 2n : one / step || 1n);
  const count = select(broken, "enum").reduce((sum, { values }) => sum + values.size, tries);
  function* indexes(): Generator<bigint> {
    if (dense) yield (start / one) * one + one / 2n;
    // Just past a huge limit, the difference would be lost on a reader that rounds.
    const first = valueAt(start);
    if (typeof first === "bigint" && BigInt(Number(first)) !== first) yield start * 2n;
    for (let offset = 0n; offset < count; offset++) yield* [start + offset, start - offset];
    // Text can fail on a sign or on its length.
    for (const far of [-one, one * 10n ** 9n + one / 2n]) yield far / step;
  }
  function* values(): Generator<Numeric> {
    const tried = new Set<bigint>();
    for (const index of indexes()) {
      if (tried.size < tried.add(clamp(index)).size) yield valueAt(clamp(index));
    }
  }
  const complete = low !== undefined && high !== undefined && (dense ? low === high : high - low < count);
  return {
    values: values(),
    otherwise: complete ? none : unknown("no number was found that tells them apart"),
  };
}

function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

function leastCommonMultiple(a: bigint, b: bigint): bigint {
  let [x, y] = [a, b];
  while (y !== 0n) [x, y] = [y, x % y];
  return (a / x) * b;
}

function fromScaled(digits: bigint, scale: number): Numeric {
  const unit = 10n ** BigInt(scale);
  const value = Number(`${digits}e-${scale}`);
  return digits % unit === 0n && !Number.isSafeInteger(value) ? digits / unit : value;
}
