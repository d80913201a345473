import { child, type Located } from "../../model/json.ts";
import { remember } from "../../model/memo.ts";
import type { Schema, Side } from "../constraints.ts";
import { conditionalBranchOf, namedPlaceOf, propertySegment } from "../read/places.ts";
import { type ChangeKind, isRemoval, judge } from "../rules.ts";
import type { SchemaDifference, Usage } from "../types.ts";
import { keyOf } from "../values.ts";
import { type Both, type Edit, opposite } from "./edit.ts";
import type { Finding } from "./settle.ts";
import { code } from "./words.ts";

type Statement = Omit<SchemaDifference, "example" | "describe" | "path">;

export const sourceOf = ({ client }: Usage): Side => (client === "sends" ? "old" : "new");

function kindOf({ kind, evidence = {} }: Edit, source: Side): ChangeKind {
  if (evidence[source]?.doubt) return "change-undecided";
  if (kind === "required-property-removed" && source === "old" && evidence.old)
    return "closed-object-property-removed";
  if (kind !== "type" && kind !== "constraint") return kind;
  if (evidence[source] && evidence[opposite(source)] && !evidence[opposite(source)]?.doubt)
    return `${kind}-changed`;
  const narrowed = evidence[source] ? source === "old" : source === "new";
  if (kind === "type") return narrowed ? "type-narrowed" : "type-widened";
  return narrowed ? "constraint-tightened" : "constraint-relaxed";
}

/** Where all schemas are connected, each edit is met from every operation. An edit belongs to one usage. */
const statements = new WeakMap<Edit, Statement>();

/** An edit as it is met from one root. `roots` are where to point if it has no place of its own. */
export function differenceOf(
  finding: Finding,
  usage: Usage,
  roots: Both<Schema>,
  example: SchemaDifference["example"],
): SchemaDifference {
  const { edit, steps } = finding;
  const stated = remember(statements, edit, () => state(finding, usage, roots));
  const way = steps.reduce((start, { segment }) => start + segment, "") + lastSegment(edit);
  const path = way.startsWith(".") ? way.slice(1) : way;
  const describe = (): string => {
    const doubt = edit.evidence?.[sourceOf(usage)]?.doubt;
    return (
      edit.describe(path === "" ? "the value" : code(path)) +
      (stated.branch ? ` (under ${code(stated.branch)})` : "") +
      (doubt ? `, which may break clients: ${doubt}` : "")
    );
  };
  return Object.assign({ path, describe, example }, stated);
}

function state({ edit, schemas }: Finding, usage: Usage, roots: Both<Schema>): Statement {
  const source = sourceOf(usage);
  const kind = kindOf(edit, source);
  const rule = `${usage.direction}-${kind}`;
  const { impact, addition } = judge(kind, source === "old");
  const written = schemas.new.written ?? schemas.old.written ?? roots.new.written ?? roots.old.written;
  return {
    rule,
    impact: isRemoval(kind) && impact === "dangerous" ? (usage.removedProperty ?? impact) : impact,
    ...(addition && { addition }),
    before: edit.before,
    after: edit.after,
    ...siteOf(edit, rule, edit.origin ? { at: edit.origin.owner, side: edit.side } : (written as Owner)),
  };
}

interface Owner {
  at: Located;
  side: Side;
}

function siteOf(edit: Edit, rule: string, { at: owner, side }: Owner): Omit<Statement, "rule" | "impact"> {
  const keyword = edit.origin && child(owner, edit.origin.keyword);
  const key = edit.key ?? (Array.isArray(keyword?.value) ? keyword.value.indexOf(edit.property) : "");
  const { file, pointer } = child(keyword, key) ?? keyword ?? owner;
  const namedPlace = namedPlaceOf(owner);
  const branch = conditionalBranchOf(owner);
  return {
    cause: `${rule} ${owner.file}#${owner.pointer} ${keyOf([edit.property, edit.before, edit.after])}`,
    ...(namedPlace !== undefined && { namedPlace: namedPlace + lastSegment(edit) }),
    ...(branch && { branch }),
    at: { file, pointer },
    side,
  };
}

const lastSegment = ({ property }: Edit): string => (property === undefined ? "" : propertySegment(property));

/** A new required property is one change: a break where it is sent, an addition where it is received. */
export function withoutEchoes(findings: Finding[], source: Side): Finding[] {
  const keyOfProperty = ({ edit, schemas }: Finding): string =>
    `${schemas.old.id} ${schemas.new.id} ${edit.property}`;
  const isAddition = ({ edit }: Finding): boolean => edit.kind.endsWith("property-added");
  const isRequirement = ({ edit }: Finding): boolean => edit.kind === "property-became-required";
  const [isTold, isEcho] = source === "old" ? [isRequirement, isAddition] : [isAddition, isRequirement];
  const told = new Set(findings.filter(isTold).map(keyOfProperty));
  return findings.filter((finding) => !isEcho(finding) || !told.has(keyOfProperty(finding)));
}
