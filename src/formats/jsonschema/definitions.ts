// A file that holds only definitions has no document of its own: each of them is a schema that others use by name.
import type { ChangeFact } from "../../model/change.ts";
import { isObject, type Located } from "../../model/json.ts";
import { referenceKeywords } from "../../schema/read/dialects.ts";
import { entriesAt } from "../../schema/read/document.ts";
import type { DocumentSet } from "../documents/document-set.ts";
import { pair } from "../pair.ts";
import { definitionRules } from "./rules.ts";

interface Definitions {
  kept: { name: string; old: Located; next: Located }[];
  /** Those that came or went. */
  changes: ChangeFact[];
}

const holders = ["definitions", "$defs"];
const describingKeywords = [
  ...["properties", "patternProperties", "additionalProperties", "unevaluatedProperties"],
  ...["items", "prefixItems", "enum", "const"],
  ...referenceKeywords,
  ...["allOf", "anyOf", "oneOf", "not", "if"],
];

/** Nothing, unless the baseline is a collection. Elsewhere definitions are the root's private parts. */
export function pairDefinitions(before: DocumentSet, after: DocumentSet): Definitions {
  if (!isCollection(before.root.value)) return { kept: [], changes: [] };
  const { kept, removed, added } = pair(definitionsOf(before), definitionsOf(after), ([name]) => name);
  const lone = (side: "old" | "new", [name, at]: [string, Located]): ChangeFact => {
    const { id, level } = definitionRules[side === "old" ? "removed" : "added"];
    return {
      rule: id,
      impact: level,
      ...(side === "new" && { addition: true }),
      message: `The definition \`${name}\` was ${side === "old" ? "removed" : "added"}`,
      place: name,
      file: at.file,
      line: (side === "old" ? before : after).lineOf(at),
      side,
      operations: [],
    };
  };
  return {
    kept: kept.map(([[name, old], [, next]]) => ({ name, old, next })),
    changes: [...removed.map((entry) => lone("old", entry)), ...added.map((entry) => lone("new", entry))],
  };
}

/** Generators write `type: object` and an empty `properties` even where there is no document. */
function isCollection(root: unknown): boolean {
  if (!isObject(root) || (root.type ?? "object") !== "object") return false;
  const isEmpty = (value: unknown): boolean => isObject(value) && Object.keys(value).length === 0;
  return describingKeywords.every((keyword) => !(keyword in root) || isEmpty(root[keyword]));
}

const definitionsOf = ({ root }: DocumentSet): Map<string, Located> =>
  new Map(holders.flatMap((keyword) => entriesAt(root, keyword)));
