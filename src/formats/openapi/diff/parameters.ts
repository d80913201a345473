import type { Parameter, Parameters } from "../contract.ts";
import { isJson } from "../media-type.ts";
import { kindsOf } from "../read/shape.ts";
import { fieldOr } from "../read/spec.ts";
import { pairParameters } from "./exploded.ts";
import { compareSchemas, narrowing, report, type Scope, widening, within } from "./scope.ts";
import { rewritten, settingsOf } from "./serialization.ts";
import { becameList, diffWithList } from "./text-values.ts";

const families = { request: "request-parameter", response: "response-header" } as const;

/** Compares a request's parameters, or the headers of a response or a part. */
export function diffParameters(scope: Scope, before: Parameters, after: Parameters): void {
  if (before.size === 0 && after.size === 0) return;
  const family = families[scope.direction];
  const { kept, removed, added } = pairParameters(
    scope.comparison,
    [...before.values()],
    [...after.values()],
  );
  for (const parameter of removed) {
    const guaranteed = parameter.required && scope.client === "receives";
    report(scopeOf(scope, parameter), {
      rule: `${family}-removed`,
      impact: guaranteed ? "breaking" : "dangerous",
      says: "was removed",
      at: parameter.listedAt,
      side: "old",
    });
  }
  for (const parameter of added) {
    const required = parameter.required || parameter.requiredWithOthers === true;
    report(scopeOf(scope, parameter), {
      rule: `${family}-added`,
      impact: required ? narrowing(scope) : "safe",
      addition: true,
      says: required ? "was added, and is required" : "was added",
      at: parameter.listedAt,
      after: { required },
    });
  }
  for (const [old, next] of kept) {
    const inner = scopeOf(scope, next);
    diffPresence(inner, old, next);
    diffAllowances(inner, old, next);
    diffValue(inner, old, next);
  }
}

function scopeOf(scope: Scope, { location, name, key }: Parameter): Scope {
  if (location === "querystring") return within(scope, "query string");
  return within(scope, `${location === "header" ? location : `${location} parameter`} \`${name}\``, key);
}

function diffPresence(scope: Scope, before: Parameter, after: Parameter): void {
  const family = families[scope.direction];
  const at = fieldOr(after.at, "required");
  if (!before.required && (after.required || (after.requiredWithOthers && !before.requiredWithOthers))) {
    const says = after.required
      ? "is now required"
      : "is now required with the other properties of its object";
    report(scope, { rule: `${family}-became-required`, impact: narrowing(scope), says, at });
  } else if (before.required && !after.required) {
    const says = "is now optional";
    report(scope, { rule: `${family}-became-optional`, impact: widening(scope), addition: true, says, at });
  }
  if (before.deprecated !== after.deprecated) {
    const says = after.deprecated ? "is now deprecated" : "is no longer deprecated";
    report(scope, {
      rule: `${family}-deprecation-changed`,
      impact: "safe",
      says,
      at: fieldOr(after.at, "deprecated"),
      after: after.deprecated,
    });
  }
}

const allowances = [
  ["allowEmptyValue", "an empty value"],
  ["allowReserved", "reserved characters that are not percent-encoded"],
] as const;

function diffAllowances(scope: Scope, before: Parameter, after: Parameter): void {
  for (const [field, what] of allowances) {
    if (before[field] === after[field] || after.location !== "query") continue;
    report(scope, {
      rule: `${families[scope.direction]}-serialization-changed`,
      impact: after[field] ? widening(scope) : narrowing(scope),
      addition: true,
      says: `${after[field] ? "now" : "no longer"} allows ${what}`,
      at: fieldOr(after.at, field),
      after: { [field]: after[field] },
    });
  }
}

function diffValue(scope: Scope, before: Parameter, after: Parameter): void {
  const { comparison, direction } = scope;
  const rule = `${families[direction]}-serialization-changed` as const;
  const [oldKinds, newKinds] = [
    kindsOf(comparison.before, before.schema),
    kindsOf(comparison.after, after.schema),
  ];
  if (settingsOf(before) !== settingsOf(after)) {
    const change = rewritten(
      before,
      after,
      oldKinds.filter((kind) => newKinds.includes(kind)),
    );
    if (change) report(scope, { rule, impact: "breaking", at: after.at, ...change });
  }

  // `?tag=a` is both a single value and a list of one.
  const isWrittenAlike =
    after.style !== "deepObject" && after.mediaType === undefined && !rewritten(before, after, ["scalar"]);
  if (isWrittenAlike && after.schema && becameList(scope, before.schema, after.schema)) {
    diffWithList(scope, before.schema, after.schema, { rule, at: after.at });
  } else if ([before, after].every(({ mediaType }) => mediaType !== undefined && isJson(mediaType))) {
    compareSchemas(scope, before.schema, after.schema, "json");
  } else {
    compareSchemas(scope, before.schema, after.schema, "text");
  }
}
