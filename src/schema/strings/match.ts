import { memoised } from "../../model/memo.ts";
import { Undecided } from "../constraints.ts";
import { backtrack } from "./backtrack.ts";
import { type ParsedPattern, parsePattern, parseWithFlags } from "./syntax.ts";

const shortText = 64;
const baseSteps = 300_000;
const stepsPerCharacter = 20;
/** For each pattern that ran out of steps, the length from which texts are no longer tried. */
const tooSlowFrom = new WeakMap<ParsedPattern, number>();

/** A match has just run out of steps. */
export class TooSlow extends Undecided {}

/** Throws Undecided where the pattern is invalid, or backtracks for too long. */
export function matches(source: string, text: string): boolean {
  return matchesParsed(source, parsePattern(source), text);
}

const parsed = memoised(({ source, flags }: RegExp) => parseWithFlags(source, flags));

/** The same for an expression that has flags. */
export function matchesRegExp(regExp: RegExp, text: string): boolean {
  return matchesParsed(regExp.source, parsed(regExp), text);
}

function matchesParsed(source: string, pattern: ParsedPattern | undefined, text: string): boolean {
  if (!pattern) throw new Undecided(`\`${source}\` is not a valid ECMAScript pattern`);
  const { regExp, tree, tame } = pattern;
  if (tame && text.length <= shortText) return regExp.test(text);
  const reason = (): string => `the pattern \`${source}\` takes too long to match`;
  if (text.length >= (tooSlowFrom.get(pattern) ?? Infinity)) throw new Undecided(reason());
  const verdict = backtrack(tree, regExp.flags, text, baseSteps + stepsPerCharacter * text.length);
  if (verdict !== undefined) return verdict;
  tooSlowFrom.set(pattern, Math.floor(text.length / 2));
  throw new TooSlow(reason());
}
