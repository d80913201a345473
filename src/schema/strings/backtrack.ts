// ECMAScript's matching, with its steps counted. The native engine can be stopped only by a clock, which
// would make a verdict depend on how busy the machine is.
import type { AST } from "@eslint-community/regexpp";
import { remember } from "../../model/memo.ts";

/** What is left to match. With `from`, the node was entered there, and a group or a repetition now ends. */
interface Todo {
  node: AST.Node;
  next: Todo | undefined;
  from?: number;
  rounds?: number;
}

/** The latest first. One without text says that a new round has cleared the groups inside `node`. */
interface Capture {
  node: AST.Node;
  text?: string[];
  earlier: Capture | undefined;
}

interface State {
  todo: Todo | undefined;
  at: number;
  captures: Capture | undefined;
}

const classes = new WeakMap<AST.Node, RegExp>();

/** Undefined where the steps run out. Of the flags, it knows `u`, and `i` outside backreferences. */
export function backtrack(
  tree: AST.Pattern,
  flags: string,
  text: string,
  steps: number,
): boolean | undefined {
  const matcher = new Matcher(flags, text, steps);
  const isAnchored = tree.alternatives.every(({ elements }) => elements[0]?.raw === "^");
  for (let at = 0; at <= (isAnchored ? 0 : matcher.text.length) && matcher.steps > 0; at++) {
    if (matcher.run(tree, at, undefined, 1)) return matcher.steps > 0 || undefined;
  }
  return matcher.steps > 0 ? false : undefined;
}

class Matcher {
  readonly text: string[];
  steps: number;
  readonly #flags: string;

  constructor(flags: string, text: string, steps: number) {
    this.text = flags.includes("u") ? [...text] : text.split("");
    this.steps = steps;
    this.#flags = flags;
  }

  /** `way` is -1 in a lookbehind. */
  run(
    { alternatives }: { alternatives: AST.Alternative[] },
    at: number,
    captures: Capture | undefined,
    way: number,
  ): State | undefined {
    const choices = alternatives.map((node): State => ({ todo: { node, next: undefined }, at, captures }));
    choices.reverse();
    for (let state = choices.pop(); state && this.steps-- > 0;) {
      if (!state.todo) return state;
      if (!this.#advance(state, state.todo, way, choices)) state = choices.pop();
    }
    return undefined;
  }

  /** False where the state leads nowhere. What else could be tried goes onto `choices`. */
  #advance(state: State, todo: Todo, way: number, choices: State[]): boolean {
    const { node, next, from } = todo;
    const { at, captures } = state;
    state.todo = next;
    switch (node.type) {
      case "Alternative":
        this.steps -= node.elements.length >> 2;
        for (const element of way > 0 ? node.elements.toReversed() : node.elements) {
          state.todo = { node: element, next: state.todo };
        }
        return true;
      case "Group":
      case "CapturingGroup": {
        if (from !== undefined) {
          const text = this.text.slice(Math.min(from, at), Math.max(from, at));
          this.steps -= text.length >> 4;
          state.captures = { node, text, earlier: captures };
          return true;
        }
        const isNeeded = node.type === "CapturingGroup" && node.references.length > 0;
        const after = isNeeded ? { node, next, from: at } : next;
        this.steps -= node.alternatives.length;
        for (const alternative of node.alternatives.toReversed()) {
          choices.push({ todo: { node: alternative, next: after }, at, captures });
        }
        return false;
      }
      case "Quantifier":
        return repeat(state, todo, node, choices);
      case "Assertion":
        return this.#holds(node, state);
      case "Backreference": {
        const text = this.#captured([node.resolved].flat()[0] as AST.Node, captures);
        const start = way > 0 ? at : at - text.length;
        state.at += way * text.length;
        this.steps -= text.length >> 4;
        return text.every((character, index) => this.text[start + index] === character);
      }
      default:
        state.at += way;
        return this.#fits(node, this.text[way > 0 ? at : at - 1]);
    }
  }

  #holds(node: AST.Assertion, state: State): boolean {
    const { at, captures } = state;
    if (node.kind === "start") return at === 0;
    if (node.kind === "end") return at === this.text.length;
    if (node.kind === "word") {
      const [before, after] = [at - 1, at].map((index) => /\w/.test(this.text[index] ?? ""));
      return (before !== after) !== node.negate;
    }
    const look = node as AST.LookaroundAssertion;
    const found = this.run(look, at, captures, look.kind === "lookahead" ? 1 : -1);
    if (found) state.captures = found.captures;
    return (found !== undefined) !== look.negate;
  }

  #fits(node: AST.Node, character: string | undefined): boolean {
    if (character === undefined) return false;
    if (node.type === "Character" && !this.#flags.includes("i"))
      return character.codePointAt(0) === node.value;
    return remember(classes, node, () => new RegExp(node.raw, this.#flags)).test(character);
  }

  #captured(group: AST.Node, latest: Capture | undefined): string[] {
    for (let capture = latest; capture; capture = capture.earlier) {
      const { node, text } = capture;
      this.steps--;
      if (text ? node === group : node.start <= group.start && group.end <= node.end) return text ?? [];
    }
    return [];
  }
}

function repeat(
  state: State,
  { next, from, rounds = 0 }: Todo,
  node: AST.Quantifier,
  choices: State[],
): boolean {
  const { at, captures } = state;
  // A round that is not needed may not match the empty text.
  if (from === at && rounds > node.min) return false;
  if (rounds >= node.max) return true;
  const again: State = {
    todo: { node: node.element, next: { node, next, from: at, rounds: rounds + 1 } },
    at,
    captures: captures && { node, earlier: captures },
  };
  const stop: State = { todo: next, at, captures };
  if (rounds < node.min) choices.push(again);
  else if (node.greedy) choices.push(stop, again);
  else choices.push(again, stop);
  return false;
}
