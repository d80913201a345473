import { remember } from "../../model/memo.ts";

interface Pair<Node> {
  left: Node;
  right: Node;
  alike: boolean;
  /** The pairs that are alike only if this one is. */
  dependents: Pair<Node>[];
}

/** Two cycles of different lengths pair each node with every other. Past this many pairs, new ones count as unlike. */
const maxPairs = 600_000;

/**
 * Whether two nodes of graphs with cycles are alike all the way down. Each pair is looked at once, and
 * without recursion. `expand` tells whether a pair is alike in itself, and names the pairs below it.
 */
export function bisimulation<Node>(
  identify: (node: Node) => unknown,
  expand: (left: Node, right: Node, depend: (left: Node, right: Node) => void) => boolean,
): (left: Node, right: Node) => boolean {
  const pairs = new Map<unknown, Map<unknown, Pair<Node>>>();
  let count = 0;
  return (rootLeft, rootRight) => {
    const queue: Pair<Node>[] = [];
    const pairOf = (left: Node, right: Node): Pair<Node> =>
      remember(
        remember(pairs, identify(left), () => new Map<unknown, Pair<Node>>()),
        identify(right),
        () => {
          const pair = { left, right, alike: ++count <= maxPairs || left === right, dependents: [] };
          if (pair.alike) queue.push(pair);
          return pair;
        },
      );
    const root = pairOf(rootLeft, rootRight);
    for (const pair of queue) {
      const below: [Node, Node][] = [];
      const alike =
        expand(pair.left, pair.right, (left, right) => below.push([left, right])) &&
        below.every(([left, right]) => {
          const needed = pairOf(left, right);
          needed.dependents.push(pair);
          return needed.alike;
        });
      if (!alike) refute(pair);
    }
    return root.alike;
  };
}

function refute<Node>(first: Pair<Node>): void {
  const refuted = [first];
  for (const pair of refuted) {
    pair.alike = false;
    for (const dependent of pair.dependents.splice(0)) refuted.push(dependent);
  }
}
