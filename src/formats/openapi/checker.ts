import type { Skipped } from "../../model/change.ts";
import { createComparer } from "../../schema/comparer.ts";
import { entriesAt } from "../../schema/read/document.ts";
import { bareComponents } from "../documents/bare-components.ts";
import { loadDocuments } from "../documents/load.ts";
import type { ApiSource, Checker, DiffOutcome, FormatContext } from "../format.ts";
import { SchemaChanges } from "../schema-changes.ts";
import { ContractChanges } from "./diff/changes.ts";
import { diffOperations, operationsOf, placesOf } from "./diff/operations.ts";
import { Spec } from "./read/spec.ts";

interface LoadedApi {
  source: ApiSource;
  spec: Spec;
}

export function createChecker(context: FormatContext): Checker<LoadedApi> {
  return {
    load: async (source, deadEnds) => ({
      source,
      spec: new Spec(await loadDocuments(source, context, deadEnds)),
    }),
    async lint({ source, spec }) {
      const { lintOpenApi } = await import("./lint.ts");
      return lintOpenApi(source, spec.documents, context);
    },
    async policy({ source, spec }) {
      const { spectralRuleset } = context.options;
      if (spectralRuleset === undefined) return { findings: [] };
      const { rulesetViolations } = await import("./policy.ts");
      return rulesetViolations(source, spec.documents, context, spectralRuleset);
    },
    diff: (before, after) => diffSpecs(before.spec, after.spec, context),
    operations: ({ spec }) => operationsOf(spec),
    definitions: async ({ spec }, operation) =>
      (await import("../documents/definitions.ts")).definitionsFrom(
        spec.documents,
        placesOf(spec, operation),
      ),
  };
}

async function diffSpecs(
  before: Spec,
  after: Spec,
  { host: { today }, options: { acrossLines } }: FormatContext,
): Promise<DiffOutcome> {
  const schemaChanges = new SchemaChanges(before.documents, after.documents);
  const contractChanges = new ContractChanges(before, after);
  const comparer = createComparer(before, after);
  diffOperations({ before, after, today, acrossLines, comparer, schemaChanges, contractChanges });
  return {
    changes: [...contractChanges.facts(), ...(await schemaChanges.facts())],
    skipped: [
      ...unread(before, "the baseline's "),
      ...unread(after, ""),
      ...(hasOperations(before) ? [] : bareComponents(before.documents)),
    ],
  };
}

/** By its keys alone, since reading the operations of a big spec once more would show. */
function hasOperations({ documents: { root } }: Spec): boolean {
  return ["paths", "webhooks", "x-webhooks"].some((keyword) => entriesAt(root, keyword).length > 0);
}

function unread({ deadEnds, documents }: Spec, whose: string): Skipped[] {
  return [...deadEnds.values()].map((at) => ({
    check: "breaking",
    reason: `The \`$ref\` at ${whose}${at.file}:${documents.lineOf(at)} never leads to a value, so what it stands for was not compared. Point it at a definition.`,
  }));
}
