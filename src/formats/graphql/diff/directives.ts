import { type DirectiveDefinitionNode, specifiedDirectives } from "graphql";
import { federationDirectives } from "../read/federation.ts";
import type { Schema } from "../read/schema.ts";
import type { Comparison, Spot } from "./comparison.ts";
import { diffInputs } from "./fields.ts";

const clientLocation =
  /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|FRAGMENT_\w+|INLINE_FRAGMENT|VARIABLE_DEFINITION)$/;

function clientLocations({ locations }: DirectiveDefinitionNode): string[] {
  return locations.map(({ value }) => value).filter((location) => clientLocation.test(location));
}

/** The directives that operations can use. Those that only mark up the schema are the server's own affair. */
export function clientDirectives(schema: Schema): DirectiveDefinitionNode[] {
  return [...schema.directives.values()].filter(
    (node) =>
      clientLocations(node).length > 0 &&
      !federationDirectives.has(schema.links.nameOf(node)) &&
      !specifiedDirectives.some(({ name }) => name === node.name.value),
  );
}

export function diffDirectives(comparison: Comparison): void {
  const spotOf = ({ name }: DirectiveDefinitionNode): Spot => ({ noun: "directive", type: `@${name.value}` });
  const { removed, added, kept } = comparison.pair(
    clientDirectives(comparison.before),
    clientDirectives(comparison.after),
  );
  for (const [node] of removed) {
    const more = comparison.after.directives.has(node.name.value) ? " from operations" : "";
    comparison.addRemoval(spotOf(node), "graphql-directive-removed", node, undefined, more);
  }
  for (const at of added) {
    comparison.add(spotOf(at), { rule: "graphql-directive-added", says: "was added", at, addition: true });
  }
  for (const [old, at] of kept) {
    const spot = spotOf(old);
    diffInputs(comparison, old.arguments, at.arguments, (argument) => ({
      ...spot,
      noun: "argument",
      argument,
    }));
    const [olds, news] = [allowancesOf(old), allowancesOf(at)];
    const rule = "graphql-directive-locations-changed";
    for (const before of olds.filter((each) => !news.includes(each))) {
      comparison.add(spot, { rule, says: `can no longer be ${before}`, at, before });
    }
    for (const after of news.filter((each) => !olds.includes(each))) {
      comparison.add(spot, { rule, impact: "safe", says: `can now be ${after}`, at, addition: true, after });
    }
  }
}

function allowancesOf(node: DirectiveDefinitionNode): string[] {
  return [
    ...clientLocations(node).map((location) => `used on \`${location}\``),
    ...(node.repeatable ? ["repeated"] : []),
  ];
}
