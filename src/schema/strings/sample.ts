import type { AST } from "@eslint-community/regexpp";
import { memoised } from "../../model/memo.ts";
import { lengthOf, parsePattern } from "./syntax.ts";

const alphabet = [
  ..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890-_. !\"#$%&'()*+,/:;<=>?@[\\]^`{|}~éÉЖ中",
];
const maxLength = 100_000;
const variedSamples = 60;

interface Style {
  /** Picks one of `count` options. */
  pick(count: number): number;
  /** How many characters are still wanted beyond the fewest. */
  spare: number;
  /** The most that one repetition takes of them. */
  appetite(): number;
  groups: Map<AST.Node, string>;
}

/** Strings that are likely to match, plain ones first, near the given length. Lookarounds are left to chance. */
export function* samplesOf(source: string, length: number): Generator<string> {
  const tree = parsePattern(source)?.tree;
  const least = tree ? lengthOf(tree, "min") : Infinity;
  if (!tree || Math.max(least, length) > maxLength) return;
  const spare = Math.max(0, length - least);
  const sample = (style: Omit<Style, "groups">): string => write(tree, { ...style, groups: new Map() });
  for (const extra of [2, 0]) {
    let turn = 0;
    yield sample({
      pick: (count) => (count > 9 ? turn++ % 9 : 0),
      spare: spare || extra,
      appetite: () => Infinity,
    });
  }
  let seed = 1;
  const random = (count: number): number => (seed = (seed * 48271) % 2147483647) % count;
  for (let round = 0; round < variedSamples; round++) {
    const extra = [0, 1, 3, 8, 24, 300][round % 6] ?? 0;
    const appetite = (): number => (round % 5 < 2 ? Infinity : random(spare + extra + 1));
    yield sample({ pick: round < 6 ? (count) => count - 1 : random, spare: spare + extra, appetite });
  }
}

function write(node: AST.Node, style: Style): string {
  switch (node.type) {
    case "Assertion":
      return "";
    case "Character":
      return String.fromCodePoint(node.value);
    case "Backreference":
      return style.groups.get([node.resolved].flat()[0] as AST.Node) ?? "";
    case "Alternative":
      return node.elements.map((element) => write(element, style)).join("");
    case "Quantifier": {
      const unit = Math.max(1, lengthOf(node.element, "min"));
      const extra = Math.max(
        0,
        Math.min(node.max - node.min, Math.ceil(Math.min(style.spare, style.appetite()) / unit)),
      );
      style.spare -= extra * unit;
      const count = (lengthOf(node.element, "min") === 0 ? Math.min(node.min, 1) : node.min) + extra;
      return Array.from({ length: count }, () => write(node.element, style)).join("");
    }
    case "Pattern":
    case "Group":
    case "CapturingGroup": {
      const text = write(node.alternatives[style.pick(node.alternatives.length)] as AST.Node, style);
      style.groups.set(node, text);
      return text;
    }
    default: {
      const members = membersOf(node);
      return members[style.pick(members.length || 1)] ?? "";
    }
  }
}

/** Some characters of a class: those of the alphabet, and those that it names. */
const membersOf = memoised((node: AST.Node): string[] => {
  const named = (node.type === "CharacterClass" ? node.elements : [])
    .flatMap((each) => (each.type === "CharacterClassRange" ? [each.min, each.max] : [each]))
    .flatMap((each) => (each.type === "Character" ? [String.fromCodePoint(each.value)] : []));
  const test = parsePattern(`^${node.raw}$`)?.regExp;
  return [...new Set([...alphabet, ...named])].filter((character) => test?.test(character));
});
