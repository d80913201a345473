import { SchemaError } from "../../../model/errors.ts";
import { child, stringifyJson } from "../../../model/json.ts";
import type { Dialect } from "../../../schema/types.ts";
import type { DocumentSet } from "../../documents/document-set.ts";

const drafts: readonly Dialect[] = ["draft-04", "draft-06", "draft-07", "2019-09"];

/** The dialect of a document's schemas, which also tells Swagger from OpenAPI 3. */
export function dialectOf(documents: DocumentSet): Dialect {
  const { root } = documents;
  const field = child(root, "openapi") ?? child(root, "swagger");
  if (!field) {
    throw new SchemaError(
      "this is no OpenAPI document: it has no top-level `openapi` or `swagger` field. Add one, such as `openapi: 3.1.0`.",
      { file: root.file, line: 1 },
    );
  }
  // Unquoted in YAML, 2.0 and 3.0 are the numbers 2 and 3.
  const version = typeof field.value === "string" ? field.value.trim() : stringifyJson(field.value);
  if (field.pointer === "/swagger") {
    if (/^2(\.0){0,2}$/.test(version)) return "swagger-2.0";
  } else if (/^3($|\.0($|\.))/.test(version)) {
    return "openapi-3.0";
  } else if (/^3\.[12]($|\.)/.test(version)) {
    const named = child(root, "jsonSchemaDialect")?.value;
    return drafts.find((draft) => typeof named === "string" && named.includes(draft)) ?? "openapi-3.1";
  }
  throw new SchemaError(
    `\`${field.pointer.slice(1)}: ${version.slice(0, 40)}\` is no version that can be read. Use \`swagger: "2.0"\`, or \`openapi\` 3.0, 3.1 or 3.2.`,
    { file: root.file, line: documents.lineOf(field) },
  );
}
