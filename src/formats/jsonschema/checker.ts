import { SchemaError } from "../../model/errors.ts";
import { isObject, type Located } from "../../model/json.ts";
import { createComparer } from "../../schema/comparer.ts";
import { declaredDialect } from "../../schema/read/dialects.ts";
import type { SchemaDifference, SchemaSource, Usage } from "../../schema/types.ts";
import type { DocumentSet } from "../documents/document-set.ts";
import { loadDocuments } from "../documents/load.ts";
import type { Checker, FormatContext } from "../format.ts";
import { SchemaChanges } from "../schema-changes.ts";
import { pairDefinitions } from "./definitions.ts";

export function createChecker(context: FormatContext): Checker<DocumentSet> {
  const mode = context.options.jsonSchemaMode ?? "strict";
  const policy = {
    setting: `policy.jsonschema.breaking_mode: ${mode}`,
    isDefaultSetting: context.options.jsonSchemaMode === undefined,
  };
  const removedProperty = mode === "strict" ? "breaking" : "dangerous";
  const usage: Usage = { direction: "data", client: "sends", encoding: "json", removedProperty };
  return {
    load: async (source, deadEnds) => asSchema(await loadDocuments(source, context, deadEnds)),
    lint: async (documents) => (await import("./lint.ts")).lintSchemas(documents),
    async diff(before, after) {
      const comparer = createComparer(sourceOf(before), sourceOf(after));
      const changes = new SchemaChanges(before, after);
      const compare = (old: Located, next: Located, name?: string): void => {
        const placed = comparer
          .compare(old, next, usage)
          .map((each) => withoutRootName(each, each.side === "old" ? before : after));
        changes.add(placed, { usage, place: name ?? "document", subject: name && `\`${name}\`` });
      };
      compare(before.root, after.root);
      const definitions = pairDefinitions(before, after);
      for (const { name, old, next } of definitions.kept) compare(old, next, name);
      const facts = [...(await changes.facts()), ...definitions.changes];
      return { changes: facts.map((fact) => (fact.impact === "breaking" ? { ...fact, ...policy } : fact)) };
    },
  };
}

function asSchema(documents: DocumentSet): DocumentSet {
  const { value, file } = documents.root;
  if (isObject(value) || typeof value === "boolean") return documents;
  throw new SchemaError("A JSON Schema is an object or a boolean, and this file holds neither.", {
    file,
    line: 1,
  });
}

function sourceOf(documents: DocumentSet): SchemaSource {
  return {
    dialect: declaredDialect(documents.root.value) ?? "2020-12",
    resolve: (ref, from) => documents.resolve(ref, from),
  };
}

/** The root schema's only name is its file's, and renaming the file must leave fingerprints alone. */
function withoutRootName(difference: SchemaDifference, { root }: DocumentSet): SchemaDifference {
  const { file, pointer } = difference.at;
  const inRoot = file === root.file && !/^\/(\$defs|definitions)\//.test(pointer);
  return inRoot ? { ...difference, namedPlace: undefined } : difference;
}
