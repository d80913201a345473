import { type AST, RegExpParser, visitRegExpAST } from "@eslint-community/regexpp";
import { remember } from "../../model/memo.ts";

export interface ParsedPattern {
  regExp: RegExp;
  tree: AST.Pattern;
  /** Whether matching a short text is quick whatever the text is. */
  tame: boolean;
  hasAssertions: boolean;
}

const parsed = new Map<string, ParsedPattern | undefined>();
const maxRemembered = 5000;

/** Undefined where it is no ECMAScript pattern. Many in use are valid only without the `u` flag. */
export function parsePattern(source: string): ParsedPattern | undefined {
  if (parsed.size > maxRemembered) parsed.clear();
  return remember(parsed, source, () => parseWithFlags(source, "u") ?? parseWithFlags(source, ""));
}

export function parseWithFlags(source: string, flags: string): ParsedPattern | undefined {
  try {
    const regExp = new RegExp(source, flags);
    // Later syntax would be valid under some versions of Node only.
    const parser = new RegExpParser({ ecmaVersion: 2024 });
    const tree = parser.parsePattern(source, 0, source.length, { unicode: regExp.unicode });
    let forks = 0;
    let hasAssertions = false;
    visitRegExpAST(tree, {
      onQuantifierEnter: ({ element, min, max }) => {
        forks += !element.type.startsWith("Character") && max > 1 ? Infinity : min === max ? 0 : 1;
      },
      onAlternativeEnter: ({ parent }) => void (forks += parent.alternatives.length > 1 ? 0.25 : 0),
      onAssertionEnter: () => void (hasAssertions = true),
    });
    return { regExp, tree, tame: forks <= 3, hasAssertions };
  } catch {
    return undefined;
  }
}

/** Patterns are not anchored, so one such as `.*` finds its empty match in every string. */
export function matchesEverything(source: string): boolean {
  const pattern = parsePattern(source);
  return (
    pattern !== undefined &&
    !pattern.hasAssertions &&
    lengthOf(pattern.tree, "min") === 0 &&
    !/\\[1-9k]/.test(source)
  );
}

/** The fewest or the most characters that a part of a pattern can match. */
export function lengthOf(node: AST.Node, end: "min" | "max"): number {
  if (node.type === "Assertion") return 0;
  if (node.type === "Backreference") return end === "min" ? 0 : Infinity;
  if (node.type === "Alternative") return node.elements.reduce((sum, each) => sum + lengthOf(each, end), 0);
  if (node.type === "Quantifier") return node[end] * lengthOf(node.element, end) || 0;
  if ("alternatives" in node) return Math[end](...node.alternatives.map((each) => lengthOf(each, end)));
  return 1;
}

/** Every string that matches has a length in this range. */
export function patternLengths(source: string): { min: number; max: number } {
  const tree = parsePattern(source)?.tree;
  if (!tree) return { min: 0, max: Infinity };
  const anchored = tree.alternatives.every(
    ({ elements }) => elements[0]?.raw === "^" && elements.at(-1)?.raw === "$",
  );
  return { min: lengthOf(tree, "min"), max: anchored ? lengthOf(tree, "max") : Infinity };
}
