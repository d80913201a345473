// Which old variant became which new one. A wrong guess costs precision, not the verdict: the solver has the last word.
import { groupBy, memoised } from "../../model/memo.ts";
import { flatten, type Schema, schemaOf } from "../constraints.ts";
import { signatureOf } from "../same/congruent.ts";
import { both, type Both, type Tools } from "./edit.ts";
import { constantsOf, type Variant, variantName, variantTag } from "./variants.ts";

export interface Pairing {
  pairs: Both<Variant>[];
  unpaired: Both<Variant[]>;
  /** Whether some pair rests on likeness alone. */
  guessed: boolean;
}

const leastLikeness = 0.3;
const maxComparisons = 40_000;

const ownPart = memoised(
  (variant: Variant): Schema => variant.route.at(-1)?.branch ?? schemaOf(...variant.constraints),
);
const features = memoised(({ constraints }: Variant) => {
  const described = constraints
    .filter(({ is }) => is !== "note")
    .flatMap((each) => {
      const inner = "schema" in each ? flatten(each.schema).filter(({ is }) => is !== "note") : [];
      return [signatureOf(each), ...inner.map((part) => `${signatureOf(each)} ${signatureOf(part)}`)];
    });
  return new Set(described);
});

export function pairVariants(tools: Tools, variants: Both<Variant[]>): Pairing {
  const left = both((side) => new Set(variants[side]));
  const pairs: Both<Variant>[] = [];
  const pair = (old: Variant | undefined, next: Variant | undefined): void => {
    if (!old || !next || !left.old.has(old) || !left.new.has(next)) return;
    left.old.delete(old);
    left.new.delete(next);
    pairs.push({ old, new: next });
  };
  const pairBy = (keyOf: (variant: Variant) => string | undefined): void => {
    const groups = both((side) => groupBy(left[side], keyOf));
    for (const [key, [old, ...rivals]] of groups.old) {
      const next = key && rivals.length === 0 ? groups.new.get(key) : undefined;
      if (next?.length === 1) pair(old, next[0]);
    }
  };
  if (left.old.size === 1 && left.new.size === 1) pair(variants.old[0], variants.new[0]);
  if (left.old.size > 0) {
    pairBy(variantTag);
    pairBy(variantName);
    pairBy((variant) => [...constantsOf(variant)].sort().join());
  }
  const candidates = (): Both<Variant>[] =>
    left.old.size * left.new.size > maxComparisons
      ? []
      : [...left.old].flatMap((old) => [...left.new].map((next) => ({ old, new: next })));
  const ranked = candidates()
    .map((each) => ({ ...each, likeness: likeness(each) }))
    .sort((a, b) => b.likeness - a.likeness);
  for (const each of ranked) {
    const open = left.old.has(each.old) && left.new.has(each.new);
    if (
      open &&
      each.likeness >= leastLikeness &&
      tools.congruence.schemas(ownPart(each.old), ownPart(each.new))
    )
      pair(each.old, each.new);
  }
  const sure = pairs.length;
  for (const each of ranked) if (each.likeness >= leastLikeness) pair(each.old, each.new);
  // A named variant that gained a union of its own, or lost one, is several variants of one name.
  for (const each of ranked) {
    const name = variantName(each.old);
    if (each.likeness >= 0 && name !== undefined && name === variantName(each.new)) pair(each.old, each.new);
  }
  // The last two are one variant, edited, unless their names or constants say otherwise.
  const [last, ...more] = candidates();
  if (last && more.length === 0 && likeness(last) >= 0 && !(variantName(last.old) && variantName(last.new)))
    pair(last.old, last.new);
  return { pairs, unpaired: both((side) => [...left[side]]), guessed: pairs.length > sure };
}

/** From 0 to 1, or -1 where a constant tells them apart. */
function likeness(variants: Both<Variant>): number {
  const theirs = constantsOf(variants.new);
  if ([...constantsOf(variants.old)].some(([name, value]) => (theirs.get(name) ?? value) !== value))
    return -1;
  const [before, after] = [features(variants.old), features(variants.new)];
  const shared = [...before].filter((feature) => after.has(feature)).length;
  return shared === before.size && shared === after.size ? 1 : shared / (before.size + after.size - shared);
}
