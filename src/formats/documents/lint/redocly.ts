import {
  createConfig,
  getMajorSpecVersion,
  getTypes,
  Location,
  normalizeTypes,
  normalizeVisitors,
  Source,
  walkDocument,
  type Document,
  type SpecVersion,
  type WalkContext,
} from "@redocly/openapi-core";
import type { Skipped } from "../../../model/change.ts";
import { child, isObject, pointerKeys, type Located } from "../../../model/json.ts";
import type { DocumentSet } from "../document-set.ts";
import { defaultRules, judge } from "./default-rules.ts";
import { withoutBigints, type Problem } from "./problem.ts";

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
  const files = new RedoclyFiles(documents);

  function run(ruleIds: string[]): Problem[] {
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

  // Most rules take the structure for granted, and throw where it is wrong.
  let failure = "";
  for (const ruleIds of [defaultRules, ["struct"]]) {
    try {
      const problems = run(ruleIds);
      return {
        problems,
        skipped: failure ? [{ check: "lint", reason: `Only the structure was checked: ${failure}` }] : [],
      };
    } catch (error) {
      failure = `Redocly's rules failed on this document (${(error as Error).message}).`;
    }
  }
  return { problems: [], skipped: [{ check: "lint", reason: failure }] };
}

/** Our documents in Redocly's terms. `get` answers as the map that its resolver would have built. */
class RedoclyFiles {
  readonly #documents: DocumentSet;
  readonly #files = new Map<string, Document>();
  readonly #references = new Map<string, object | undefined>();

  constructor(documents: DocumentSet) {
    this.#documents = documents;
  }

  document(file: string): Document {
    const document = this.#files.get(file) ?? {
      source: new Source(file, ""),
      parsed: withoutBigints(this.#documents.wholeFile(file)),
    };
    this.#files.set(file, document);
    return document;
  }

  whole(file: string): Located {
    return { value: this.document(file).parsed, file, pointer: "" };
  }

  at({ file, pointer }: Pick<Located, "file" | "pointer">): unknown {
    return pointerKeys(pointer).reduce<Located | undefined>(child, this.whole(file))?.value;
  }

  get(id: string): object | undefined {
    if (!this.#references.has(id)) {
      const split = id.indexOf("::");
      this.#references.set(id, this.#follow(id.slice(split + 2), this.whole(id.slice(0, split))));
    }
    return this.#references.get(id);
  }

  /** To the end of a chain of references. Those on the way that have keywords of their own are linted too. */
  #follow(ref: string, from: Located): object | undefined {
    const chain: object[] = [];
    const passed = new Set<unknown>();
    for (let target = this.#documents.resolve(ref, from); target && !passed.has(target.value);) {
      passed.add(target.value);
      const [node, document, nodePointer] = [
        this.at(target),
        this.document(target.file),
        `#${target.pointer || "/"}`,
      ];
      if (!isObject(node) || typeof node.$ref !== "string")
        return { resolved: true, node, document, nodePointer, chain };
      if (Object.keys(node).length > 1)
        chain.push({ node, document, location: new Location(document.source, nodePointer) });
      target = this.#documents.resolve(node.$ref, target);
    }
    return undefined;
  }
}
