import {
  createConfig,
  getMajorSpecVersion,
  getTypes,
  normalizeTypes,
  normalizeVisitors,
  walkDocument,
  type SpecVersion,
  type WalkContext,
} from "@redocly/openapi-core";
import type { Skipped } from "../../../model/change.ts";
import type { DocumentSet } from "../document-set.ts";
import { defaultRules, judge } from "./default-rules.ts";
import type { Problem } from "./problem.ts";
import { RedoclyFiles } from "./redocly-files.ts";

type ResolvedRefMap = Parameters<typeof walkDocument>[0]["resolvedRefMap"];
type Visitors = Parameters<typeof normalizeVisitors>[0];
type RuleSet = Record<string, (options: object) => Visitors[number]["visitor"]>;

let emptyConfig: ReturnType<typeof createConfig> | undefined;

/** Runs Redocly's rules over documents that are already loaded: its own resolver, which does I/O, is not used. */
export async function runRedocly(
  documents: DocumentSet,
  version: SpecVersion,
): Promise<{ problems: Problem[]; skipped: Skipped[] }> {
  const config = await (emptyConfig ??= createConfig({ rules: {} }));
  const available = Object.assign(
    {},
    ...config.getRulesForSpecVersion(getMajorSpecVersion(version)),
  ) as RuleSet;
  const types = normalizeTypes(getTypes(version), config);

  function run(ruleIds: string[], entersNamedSchemas: boolean): Problem[] {
    const files = new RedoclyFiles(documents, entersNamedSchemas);
    const schemas = new Set<unknown>();
    const visitors = ruleIds.flatMap((ruleId) => {
      return [available[ruleId]?.({}) ?? []]
        .flat()
        .map((visitor) => ({ ruleId, severity: "error", visitor }));
    });
    const collectSchemas = {
      ruleId: "",
      severity: "error",
      visitor: { Schema: (node: unknown) => schemas.add(node) },
    };
    const ctx: WalkContext = { problems: [], specVersion: version, config, visitorsData: {} };
    walkDocument({
      document: files.document(documents.root.file),
      rootType: types.Root as Parameters<typeof walkDocument>[0]["rootType"],
      normalizedVisitors: normalizeVisitors([collectSchemas, ...visitors] as Visitors, types),
      resolvedRefMap: files as unknown as ResolvedRefMap,
      ctx,
    });
    return ctx.problems.flatMap((problem) => {
      const file = problem.location[0]?.source.absoluteRef ?? documents.root.file;
      const pointer = problem.location[0]?.pointer?.replace(/^#\/?$|^#/, "") ?? "";
      const owner = files.at({ file, pointer: pointer.slice(0, Math.max(pointer.lastIndexOf("/"), 0)) });
      const severity = judge(problem, version, pointer, schemas.has(owner));
      if (!severity) return [];
      const hint = problem.suggest[0] ? ` Did you mean \`${problem.suggest[0]}\`?` : "";
      const [document, line] = [files.whole(file), documents.lineOf({ file, pointer })];
      return { rule: problem.ruleId, severity, message: problem.message + hint, document, pointer, line };
    });
  }

  // The walk recurses along references, so a long chain of schemas overflows the stack; each is then linted only
  // where it is defined. And most rules take the structure for granted, and throw where it is wrong.
  let failure = "";
  for (const [ruleIds, entersNamedSchemas] of [
    [defaultRules, true],
    [defaultRules, false],
    [["struct"], false],
  ] as const) {
    try {
      const problems = run([...ruleIds], entersNamedSchemas);
      const reason = `Only the structure was checked: ${failure}`;
      return { problems, skipped: ruleIds === defaultRules ? [] : [{ check: "lint", reason }] };
    } catch (error) {
      failure = `Redocly's rules failed on this document (${(error as Error).message}).`;
    }
  }
  return { problems: [], skipped: [{ check: "lint", reason: failure }] };
}
