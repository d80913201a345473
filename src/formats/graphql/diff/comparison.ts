import type { ASTNode, NameNode } from "graphql";
import type { ChangeFact, Impact } from "../../../model/change.ts";
import { isPlumbing } from "../names.ts";
import { positionOf } from "../read/documents.ts";
import type { Directed, Schema } from "../read/schema.ts";
import { type ChangeRuleId, changeRules } from "../rules.ts";
import { Reach } from "./reach.ts";

/** A part of a schema. The type goes by its old name where it had one; a directive stands as the type `@name`. */
export interface Spot {
  noun: string;
  type: string;
  member?: string;
  argument?: string;
}

interface Sighting extends Pick<ChangeFact, "addition" | "before" | "after"> {
  rule: ChangeRuleId;
  /** Where it is not the rule's usual one. */
  impact?: Impact;
  /** What follows "The field `User.name`". */
  says: string;
  at: ASTNode;
  side?: "old";
}

type Named = ASTNode & Directed & { name: NameNode };

/** Two versions of a schema, and the changes found so far. */
export class Comparison {
  readonly before: Schema;
  readonly after: Schema;
  readonly reach: { old: Reach; new: Reach };
  /** New type names by old. */
  readonly renames: ReadonlyMap<string, string>;
  readonly #found: { spot: Spot; fact: ChangeFact }[] = [];

  constructor(before: Schema, after: Schema, renames: ReadonlyMap<string, string>) {
    this.before = before;
    this.after = after;
    this.renames = renames;
    this.reach = { old: new Reach(before), new: new Reach(after) };
  }

  newName(type: string): string {
    return this.renames.get(type) ?? type;
  }

  add(
    spot: Spot,
    { rule, impact = changeRules[rule].level, says, at, side, addition, ...values }: Sighting,
  ): void {
    const isAddition = addition === true && impact === "safe";
    const operations = isAddition
      ? this.reach.new.operationsOf(this.newName(spot.type), spot.member)
      : this.reach.old.operationsOf(spot.type, spot.member);
    const place = coordinateOf(spot);
    const fact: ChangeFact = {
      rule,
      impact,
      ...(isAddition && { addition }),
      message: `The ${spot.noun} \`${place}\` ${says}.`,
      place,
      ...values,
      ...positionOf(at),
      side: side ?? "new",
      operations,
    };
    this.#found.push({ spot, fact });
  }

  /** Reports an element as gone, at its old line, or at the `@inaccessible` that now hides it. */
  addRemoval(spot: Spot, rule: ChangeRuleId, old: ASTNode, current: Directed | undefined, more = ""): void {
    const [hider] = current ? this.after.uses(current, "inaccessible") : [];
    if (hider) this.add(spot, { rule, says: "is now hidden from clients by `@inaccessible`", at: hider });
    else this.add(spot, { rule, says: `was removed${more}`, at: old, side: "old" });
  }

  /** Pairs what clients can see by name. A removed element comes with its hidden self, where it has one. */
  pair<Node extends Named>(
    olds: readonly Node[] = [],
    news: readonly Node[] = [],
  ): { removed: [Node, Node | undefined][]; added: Node[]; kept: [Node, Node][] } {
    const byName = (nodes: readonly Node[]): Map<string, Node> =>
      new Map(nodes.filter(({ name }) => !isPlumbing(name.value)).map((node) => [node.name.value, node]));
    const before = byName(olds.filter((node) => !this.before.isHidden(node)));
    const after = byName(news);
    const result: ReturnType<typeof this.pair<Node>> = { removed: [], added: [], kept: [] };
    for (const [name, old] of before) {
      const current = after.get(name);
      if (current && !this.after.isHidden(current)) result.kept.push([old, current]);
      else result.removed.push([old, current]);
    }
    result.added = [...after.values()].filter(
      (node) => !before.has(node.name.value) && !this.after.isHidden(node),
    );
    return result;
  }

  /** An edit to an interface's field must be repeated in every type that implements it, and is one change. */
  facts(): ChangeFact[] {
    const keyOf = (type: string, { spot, fact }: { spot: Spot; fact: ChangeFact }): string =>
      JSON.stringify([type, spot.member, spot.argument, fact.rule, fact.impact, fact.before, fact.after]);
    const byKey = new Map(this.#found.map((entry) => [keyOf(entry.spot.type, entry), entry.fact]));
    return this.#found.flatMap((entry) => {
      const { type, member } = entry.spot;
      const interfaces = member === undefined ? [] : (this.before.types.get(type)?.interfaces ?? []);
      const causes = interfaces.flatMap(
        ({ name }) => (name.value !== type && byKey.get(keyOf(name.value, entry))) || [],
      );
      for (const cause of causes) {
        cause.operations = [...new Set([...cause.operations, ...entry.fact.operations])].sort();
      }
      // Interfaces that implement each other, which is invalid, must not excuse each other.
      const isCircular = interfaces.some(({ name }) =>
        this.before.types.get(name.value)?.interfaces.some((each) => each.name.value === type),
      );
      return causes.length === 0 || isCircular ? [entry.fact] : [];
    });
  }
}

/** As GraphQL's schema coordinates have it: `Query.user(id:)`. */
function coordinateOf({ type, member, argument }: Spot): string {
  return `${type}${member === undefined ? "" : `.${member}`}${argument === undefined ? "" : `(${argument}:)`}`;
}
