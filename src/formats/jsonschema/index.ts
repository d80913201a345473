import { layoutOf } from "../../model/api-id.ts";
import { isSubstitute } from "../../workspace/mishaps.ts";
import { folderOf } from "../../workspace/paths.ts";
import {
  discoverDocuments,
  type DocumentKind,
  hasTopLevelKey,
  isDocumentPath,
  topLevelScalar,
} from "../documents/discover.ts";
import type { Format } from "../format.ts";

const metaschema = /^https?:\/\/json-schema\.org\/(draft-0\d\/|draft\/\d{4}-\d\d\/)?schema#?$/;
const telltaleKeywords = ["properties", "$defs", "definitions", "allOf", "anyOf", "oneOf", "$ref", "enum"];
const typeName = /^(object|array|string|number|integer|boolean)$/;

/** A settings file's `$schema` names the schema that it follows. A schema's names a metaschema. */
const schemaDocuments: DocumentKind = {
  recognises(text, path) {
    if (hasTopLevelKey(text, "openapi") || hasTopLevelKey(text, "asyncapi")) return false;
    const declared = topLevelScalar(text, "$schema");
    if (declared !== undefined && metaschema.test(declared.replaceAll("\\/", "/"))) return true;
    if (!layoutOf("jsonschema", path)) return false;
    if (isSubstitute(text)) return layoutOf("jsonschema", path)?.folder === folderOf(path);
    // Sample documents lie beside their schemas, and point at them.
    if (declared !== undefined && !/^https?:/.test(declared)) return false;
    return (
      typeName.test(topLevelScalar(text, "type") ?? "") ||
      telltaleKeywords.some((key) => hasTopLevelKey(text, key))
    );
  },
  name: (text) => topLevelScalar(text, "$id") ?? topLevelScalar(text, "title"),
};

export const jsonSchema: Format = {
  name: "jsonschema",
  claims: isDocumentPath,
  hasWholeParts: true,
  hasCompatibilityMode: true,
  discover: (request) => discoverDocuments(request, schemaDocuments),
  open: async (context) => (await import("./checker.ts")).createChecker(context),
  async rules() {
    const [{ lintRules, definitionRules }, { schemaRules }] = await Promise.all([
      import("./rules.ts"),
      import("../../schema/rules.ts"),
    ]);
    return [
      ...Object.values(lintRules),
      ...Object.values(definitionRules),
      ...schemaRules.filter(({ id }) => id.startsWith("data-")),
    ];
  },
};
