import { isObject, type JsonObject } from "../../model/json.ts";
import { groupBy } from "../../model/memo.ts";
import { type Constraint, flatten, isAnnotation, type Schema, select, subschemas } from "../constraints.ts";

/** Enough to tell edits apart, and a bound on what a schema that reaches a whole API costs. */
const maxSchemas = 200;

/** What a constraint's subschemas demand, without their documentation and with references written out. */
export function outlineOf(constraint: Constraint): unknown {
  const open = new Set<Schema>();
  let count = 0;

  function ofSchema(schema: Schema): unknown {
    if (open.has(schema) || ++count > maxSchemas) return "…";
    open.add(schema);
    const constraints = flatten(schema).filter((each) => !isAnnotation(each));
    const outline: JsonObject = {};
    for (const [keyword, group] of groupBy(constraints, ({ is, origin }) => origin?.keyword ?? is)) {
      outline[keyword] = ofKeyword(group);
    }
    open.delete(schema);
    return outline;
  }

  function ofKeyword(group: Constraint[]): unknown {
    const [required, properties] = [select(group, "required"), select(group, "property")];
    if (required.length > 0) return required.map(({ name }) => name).sort();
    if (properties.length === 0) return unlisted(group.map(ofConstraint));
    return Object.fromEntries(properties.map(({ name, schema }) => [name, ofSchema(schema)]));
  }

  function ofConstraint(each: Constraint): unknown {
    const parts = subschemas(each);
    if (parts.length > 0) return unlisted(parts.map(ofSchema));
    const { owner, keyword = "" } = each.origin ?? {};
    return isObject(owner?.value) ? owner.value[keyword] : owner?.value;
  }

  return ofConstraint(constraint);
}

const unlisted = (items: unknown[]): unknown => (items.length === 1 ? items[0] : items);
