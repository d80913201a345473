import { type Context, createContext, Script } from "node:vm";
import { Undecided } from "../constraints.ts";
import { parsePattern } from "./syntax.ts";

const shortText = 64;
/** Milliseconds. The second try keeps a busy machine from passing for a slow pattern. */
const timeLimits = [50, 250];
/** For each pattern that ran out of time, the length from which texts are no longer tried. */
const tooSlowFrom = new WeakMap<RegExp, number>();
let sandbox: { context: Context; script: Script } | undefined;

/** A match has just run out of time. */
export class TooSlow extends Undecided {}

/** Throws Undecided where the pattern is invalid, or backtracks for too long. */
export function matches(source: string, text: string): boolean {
  const pattern = parsePattern(source);
  if (!pattern) throw new Undecided(`\`${source}\` is not a valid ECMAScript pattern`);
  return pattern.tame && text.length <= shortText
    ? pattern.regExp.test(text)
    : testInTime(pattern.regExp, text);
}

/** A script's time limit is the one way to interrupt the native engine, which alone has a pattern's exact meaning. */
export function testInTime(regExp: RegExp, text: string): boolean {
  const reason = (): string => `the pattern \`${regExp.source}\` takes too long to match`;
  if (text.length >= (tooSlowFrom.get(regExp) ?? Infinity)) throw new Undecided(reason());
  sandbox ??= { context: createContext({}), script: new Script("regExp.test(text)") };
  Object.assign(sandbox.context, { regExp, text });
  for (const timeout of timeLimits) {
    try {
      return sandbox.script.runInContext(sandbox.context, { timeout }) as boolean;
    } catch {
      // It ran out of time or of stack.
    }
  }
  tooSlowFrom.set(regExp, Math.floor(text.length / 2));
  throw new TooSlow(reason());
}
