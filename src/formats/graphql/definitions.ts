import { type ASTNode, print, visit } from "graphql";
import type { Definition } from "../format.ts";
import type { Schema } from "./read/schema.ts";

/** A root field and the types that it leads to, nearest first. */
export function definitionsOf({ types, definitions }: Schema, operation: string): Definition[] {
  const [root = "", field] = operation.split(".");
  const found = new Map<ASTNode, string>();
  for (const node of types.get(root)?.fields ?? []) if (node.name.value === field) found.set(node, operation);
  // A type may lead back to the root, and so to every other operation.
  const seen = new Set([root]);
  for (const node of found.keys()) {
    visit(node, {
      NamedType({ name: { value } }) {
        if (seen.has(value)) return;
        seen.add(value);
        for (const each of definitions)
          if ("name" in each && each.name?.value === value) found.set(each, value);
      },
    });
  }
  return [...found].map(([node, name]) => ({ name, file: node.loc?.source.name ?? "", text: print(node) }));
}
