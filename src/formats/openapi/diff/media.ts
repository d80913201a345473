import type { Located } from "../../../model/json.ts";
import type { SchemaDifference } from "../../../schema/types.ts";
import type { Media } from "../contract.ts";
import { isForm, isJson, isXml, writesScalarsAsText } from "../media-type.ts";
import { isAnyBytes, itemsOf } from "../read/shape.ts";
import type { Spec } from "../read/spec.ts";
import { diffEncodings } from "./encodings.ts";
import { compareSchemas, type Scope, within } from "./scope.ts";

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

  const [old, next] = [schemaOf(specs.before, before), schemaOf(specs.after, after)];
  if (types.every((type) => type.startsWith("multipart/"))) {
    // A part that holds an object is JSON, and any other is text.
    compareSchemas(scope, old, next, "text", (difference) => !isInsidePart(difference));
    compareSchemas(scope, old, next, "json", isInsidePart);
  } else if (types.some(isJson) || !isAnyBytes(specs.before, old) || !isAnyBytes(specs.after, next)) {
    compareSchemas(scope, old, next, encoding);
  }
  if (types.every(isForm)) diffEncodings(scope, before, after);
}

/** An XML body that is described as a bare string may be any document. */
function schemaOf(spec: Spec, { type, schema }: Media): Located | undefined {
  return isXml(type) && isAnyBytes(spec, schema) ? undefined : schema;
}

function isInsidePart({ path }: SchemaDifference): boolean {
  return path.replace(/^\[".*?"\]/, "").includes(".");
}
