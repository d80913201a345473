import type { ErrorObject } from "ajv";
import type { FindingFact, Skipped } from "../../model/change.ts";
import { child, isObject, type Located, pointerKeys } from "../../model/json.ts";
import { groupBy } from "../../model/memo.ts";
import {
  declaredDialect,
  referenceKeywords,
  schemaKeywords,
  schemaMapKeywords,
} from "../../schema/read/dialects.ts";
import { entriesAt, listAt } from "../../schema/read/document.ts";
import { parsePattern } from "../../schema/strings/syntax.ts";
import type { Dialect } from "../../schema/types.ts";
import type { DocumentSet } from "../documents/document-set.ts";
import type { LintOutcome } from "../format.ts";
import { metaschemaErrors } from "./metaschemas.ts";
import { lintRules } from "./rules.ts";

/** A schema that names no draft is valid if it is valid in one of these. */
const likelyDialects: Dialect[] = ["2020-12", "draft-07", "draft-04"];

type Fault = Pick<Located, "file" | "pointer"> & { rule: keyof typeof lintRules; message: string };

export function lintSchemas(documents: DocumentSet): LintOutcome {
  const { roots, schemas } = findSchemas(documents);
  const skipped: Skipped[] = [];
  const faults = roots.flatMap((root) => {
    const file = documents.wholeFile(root.file);
    const dialect = declaredDialect(root.value) ?? declaredDialect(file);
    if (
      !dialect &&
      isObject(file) &&
      typeof file.$schema === "string" &&
      !file.$schema.includes("json-schema.org")
    ) {
      const reason = `${root.file} was not checked against its metaschema \`${file.$schema}\`: only drafts 4 to 2020-12 are known.`;
      skipped.push({ check: "lint", reason });
      return [];
    }
    const inherited = dialect ?? declaredDialect(documents.root.value);
    return metaschemaFaults(root, inherited ? [inherited] : likelyDialects);
  });
  const findings = [...faults, ...schemas.flatMap(patternFaults)].map(
    ({ rule, message, ...at }): FindingFact => {
      const { id, level } = lintRules[rule];
      return {
        rule: id,
        severity: level,
        message,
        place: at.pointer,
        file: at.file,
        line: documents.lineOf(at),
      };
    },
  );
  return {
    findings: [
      ...new Map(findings.map((each) => [`${each.file} ${each.place} ${each.rule}`, each])).values(),
    ],
    skipped,
  };
}

/** Every schema of the API. Its `roots` are the root file, and the targets of references that lie in no other. */
function findSchemas(documents: DocumentSet): { roots: Located[]; schemas: Located[] } {
  const seen = new Set<unknown>();
  const roots: Located[] = [];
  const schemas: Located[] = [];
  const targets = [documents.root];
  for (const target of targets) {
    if (!isObject(target.value) || seen.has(target.value)) continue;
    roots.push(target);
    const queue = [target];
    for (const at of queue) {
      if (!isObject(at.value) || seen.has(at.value)) continue;
      seen.add(at.value);
      schemas.push(at);
      for (const [keyword, value] of Object.entries(at.value)) {
        if (schemaKeywords.has(keyword)) queue.push(child(at, keyword) as Located, ...listAt(at, keyword));
        if (schemaMapKeywords.has(keyword) || keyword === "$defs" || keyword === "definitions") {
          for (const [, member] of entriesAt(at, keyword)) queue.push(member);
        }
        const isReference = typeof value === "string" && referenceKeywords.some((each) => each === keyword);
        const referred = isReference ? documents.resolve(value, at) : undefined;
        if (referred) targets.push(referred);
      }
    }
  }
  return { roots, schemas };
}

function metaschemaFaults(root: Located, dialects: Dialect[]): Fault[] {
  let errors: ErrorObject[] | undefined;
  for (const dialect of dialects) {
    const found = metaschemaErrors(root.value, dialect);
    if (found.length === 0) return [];
    if (!errors || placesOf(found).length < placesOf(errors).length) errors = found;
  }
  return placesOf(errors ?? []).map(([path, faults]) => {
    const demands = new Set(faults.filter(({ keyword }) => keyword !== "anyOf").map(demandOf));
    const name = pointerKeys(path)
      .slice(/\/\d+$/.test(path) ? -2 : -1)
      .join("/");
    const message = `${name ? `\`${name}\`` : "The schema"} must ${[...demands].join(", or ")}.`;
    return { rule: "invalid", message, file: root.file, pointer: root.pointer + path };
  });
}

/** One mistake fails every alternative above it too, so only the innermost places count. */
function placesOf(errors: ErrorObject[]): [string, ErrorObject[]][] {
  const places = groupBy(errors, ({ instancePath }) => instancePath);
  const above = new Set(
    [...places.keys()].flatMap((path) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))),
  );
  return [...places].filter(([path]) => !above.has(path));
}

function demandOf({ keyword, params, message = "" }: ErrorObject): string {
  if (keyword === "enum")
    return `be one of ${(params.allowedValues as string[]).map((value) => `\`${value}\``).join(", ")}`;
  if (keyword !== "type") return message.replace(/^must /, "").replace("NOT", "not");
  const types = [params.type as string | string[]].flat();
  return `be ${types.map((type) => `${/^[aio]/.test(type) ? "an" : "a"} ${type}`).join(" or ")}`;
}

function patternFaults(schema: Located): Fault[] {
  const pattern = child(schema, "pattern");
  const patterns = [
    ...entriesAt(schema, "patternProperties"),
    ...(typeof pattern?.value === "string" ? [[pattern.value, pattern] as const] : []),
  ];
  return patterns
    .filter(([source]) => !parsePattern(source))
    .map(([source, { file, pointer }]) => ({
      rule: "pattern",
      message: `\`${source.replace(/\s/g, " ")}\` is not a valid ECMAScript pattern.`,
      file,
      pointer,
    }));
}
