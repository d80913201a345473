import type { Located } from "../../../model/json.ts";
import type { Media } from "../contract.ts";
import { isForm, isJson, isXml, writesScalarsAsText } from "../media-type.ts";
import { isAnyBytes, itemsOf, kindsOf } from "../read/shape.ts";
import type { Spec } from "../read/spec.ts";
import { diffForms } from "./forms.ts";
import { compareSchemas, type Comparison, type Scope, within } from "./scope.ts";

/** Compares what two media types that stand for each other carry. */
export function diffMedia(scope: Scope, before: Media, after: Media): void {
  const specs = scope.comparison;
  const types = [before.type, after.type];
  const encoding = types.some(writesScalarsAsText) && !types.some(isJson) ? "text" : "json";
  if (before.itemSchema || after.itemSchema) {
    // A stream's `schema` describes it as a list, so its items are what `itemSchema` describes.
    const oldItem = before.itemSchema ?? itemsOf(specs.before, before.schema);
    const newItem = after.itemSchema ?? itemsOf(specs.after, after.schema);
    compareSchemas(within(scope, "item"), oldItem, newItem, encoding);
    const respelled = !before.itemSchema !== !after.itemSchema && !before.schema !== !after.schema;
    if (respelled) return;
  }

  if (types.every(isForm)) return diffForms(scope, before, after);
  const [old, next] = types.every(isXml) ? xmlSchemas(specs, before, after) : [before.schema, after.schema];
  if (types.some(isJson) || !isAnyBytes(specs.before, old) || !isAnyBytes(specs.after, next)) {
    compareSchemas(scope, old, next, encoding);
  }
}

/** Beside a schema that describes a document's structure, a bare string means any document. */
function xmlSchemas(specs: Comparison, before: Media, after: Media): (Located | undefined)[] {
  const isStructured = (spec: Spec, { schema }: Media): boolean => !kindsOf(spec, schema).includes("scalar");
  return [
    isAnyBytes(specs.before, before.schema) && isStructured(specs.after, after) ? undefined : before.schema,
    isAnyBytes(specs.after, after.schema) && isStructured(specs.before, before) ? undefined : after.schema,
  ];
}
