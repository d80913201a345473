import { stringifyJson } from "../../model/json.ts";
import { seenBy } from "../lookup.ts";
import type { Schema } from "../model.ts";
import { withFieldsAsMethods } from "../fields-as-methods.ts";
import { banner, type TargetContext, type TracedFile } from "../target.ts";
import { JsonSchemas } from "./json-schemas.ts";

/** One draft 2020-12 document, with each type under `$defs`. */
export function generate(source: Schema, { warn, options }: TargetContext): TracedFile[] {
  const schema = withFieldsAsMethods(seenBy(source, "openapi"));
  for (const { at } of schema.services.flatMap(({ methods }) => methods)) {
    warn(at, "JSON Schema has no operations, so only the types of this one are written.");
  }
  const document = {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    $comment: banner(schema.source),
    title: schema.namespaces[0]?.name || undefined,
    description: schema.namespaces[0]?.doc,
    $defs: new JsonSchemas(schema, "json-schema", warn).definitions(schema.declarations),
  };
  return [{ path: options.filename ?? "schema.json", content: `${stringifyJson(document, 2)}\n` }];
}
