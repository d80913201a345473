import type { Located } from "../../../model/json.ts";
import { propertySegment } from "../../../schema/read/places.ts";
import type { SchemaDifference } from "../../../schema/types.ts";
import type { Media } from "../contract.ts";
import { isFile, itemsOf, propertiesOf } from "../read/shape.ts";
import type { Spec } from "../read/spec.ts";
import { diffEncodings } from "./encodings.ts";
import { compareSchemas, type Scope, within } from "./scope.ts";
import { becameList, diffWithList, showsInText } from "./text-values.ts";

/** Compares two forms or two multipart bodies. */
export function diffForms(scope: Scope, before: Media, after: Media): void {
  const specs = scope.comparison;
  const isMultipart = [before, after].every(({ type }) => type.startsWith("multipart/"));
  const olds = propertiesOf(specs.before, before.schema);
  /** The paths of the values that are not compared as the form's schema has them. */
  const apart = new Set<string>();
  const files: string[] = [];
  for (const [name, { schema }] of propertiesOf(specs.after, after.schema)) {
    const old = olds.get(name)?.schema;
    if (!old) continue;
    const path = propertySegment(name).replace(/^\./, "");
    if (becameList(scope, old, schema)) {
      apart.add(path).add(`${path}[]`);
      diffWithList(within(scope, `field \`${name}\``), old, schema, {
        rule: `${scope.direction}-encoding-changed`,
        at: schema,
      });
    } else if (isMultipart && holdsFiles(specs.before, old) && holdsFiles(specs.after, schema)) {
      // Each version of OpenAPI spells a file in its own way. What counts is its media type.
      const [oldItem, item] = [itemsOf(specs.before, old), itemsOf(specs.after, schema)];
      if (!oldItem !== !item) continue;
      apart.add(item ? `${path}[]` : path);
      files.push(name);
    }
  }
  const counts = (each: SchemaDifference): boolean =>
    showsInText(each) && !(apart.has(each.path) && !each.rule.includes("-property-"));
  // A part that holds an object is JSON, and any other is text.
  const isJson = (each: SchemaDifference): boolean => isMultipart && isInsidePart(each);
  compareSchemas(scope, before.schema, after.schema, "text", (each) => counts(each) && !isJson(each));
  if (isMultipart) compareSchemas(scope, before.schema, after.schema, "json", isJson);
  diffEncodings(scope, before, after, files);
}

function holdsFiles(spec: Spec, schema: Located): boolean {
  return isFile(spec, itemsOf(spec, schema) ?? schema);
}

function isInsidePart({ path }: SchemaDifference): boolean {
  return path.replace(/^\[".*?"\]/, "").includes(".");
}
