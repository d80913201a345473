import { SchemaError } from "../../model/errors.ts";
import { child, isObject, type Located } from "../../model/json.ts";
import type { DocumentSet } from "./document-set.ts";

/** The steps through `$ref`, `allOf`, `anyOf` and `oneOf` that describe one and the same value. */
export const maxSteps = 256;
/** The alternatives for one value, once unions of unions are multiplied out. */
const maxAlternatives = 50_000;

interface Extent {
  steps: number;
  alternatives: number;
}

const plain: Extent = { steps: 0, alternatives: 1 };

/** Refuses the few lines of references that would keep a comparison busy for hours. */
export function refuseVastCompositions(documents: DocumentSet, schemas: readonly Located[]): void {
  const extents = new Map<unknown, Extent>();

  function refuse(place: Located, reason: string): never {
    throw new SchemaError(reason, { file: place.file, line: documents.lineOf(place) });
  }

  function measure(place: Located | undefined, above: number): Extent {
    const node = place?.value;
    if (!place || !isObject(node) || !(node.$ref ?? node.allOf ?? node.anyOf ?? node.oneOf)) return plain;
    const known = extents.get(node);
    if (above + (known?.steps ?? 1) > maxSteps) {
      refuse(place, `More than ${maxSteps} references and branches lead one to the next. Shorten the chain.`);
    }
    if (known) return known;
    // A parent may list the subtypes that extend it.
    extents.set(node, plain);
    const under = (keyword: string): Extent[] => {
      const list = child(place, keyword);
      return Array.isArray(list?.value) ? list.value.map((_, at) => measure(child(list, at), above + 1)) : [];
    };
    const target = typeof node.$ref === "string" ? documents.resolve(node.$ref, place) : undefined;
    const parts = [measure(target, above + 1), ...under("allOf")];
    const branches = [...under("anyOf"), ...under("oneOf")];
    const steps = [...parts, ...branches].reduce((most, each) => Math.max(most, each.steps + 1), 0);
    const alternatives = parts.reduce(
      (most, each) => Math.max(most, each.alternatives),
      branches.reduce((sum, each) => sum + each.alternatives, 0),
    );
    if (alternatives > maxAlternatives) {
      const count = maxAlternatives.toLocaleString("en");
      refuse(place, `Its unions multiply out to more than ${count} alternatives. Nest fewer of them.`);
    }
    extents.set(node, { steps, alternatives });
    return { steps, alternatives };
  }

  for (const schema of schemas) measure(schema, 0);
}
