import type { Located } from "../../../model/json.ts";
import type { Credential, Parameters, Security, SecurityScheme } from "../contract.ts";
import { schemeDefinition } from "../read/security.ts";
import { type Comparison, narrowing, report, type Scope, widening } from "./scope.ts";
import { diffScheme, isTokenSwap } from "./security-scheme.ts";

/** How one version of an operation authenticates. */
interface Access {
  security: Security;
  parameters: Parameters;
  operation: Located;
}

export function diffSecurity(outer: Scope, before: Access, after: Access): void {
  const [olds, news] = [before.security.alternatives, after.security.alternatives];
  if ([...olds, ...news].every((alternative) => alternative.length === 0)) return;
  const same = (old: SecurityScheme, next: SecurityScheme): boolean =>
    isSameScheme(outer.comparison, old, next);
  const sameBack = (next: SecurityScheme, old: SecurityScheme): boolean => same(old, next);
  const lost = olds.filter((old) => !news.some((next) => meets(old, before.parameters, next, same)));
  const gained = news.filter((next) => !olds.some((old) => meets(next, after.parameters, old, sameBack)));

  const position = positionOf(before, after);
  const scope = position.at.pointer === "/security" ? { ...outer, place: "security" } : outer;
  const change = { ...position, before: describe(olds), after: describe(news) };
  if (lost.length > 0) {
    const says = lost.some((old) => old.length === 0)
      ? `authentication is now required: ${change.after}`
      : `authentication by ${describe(lost)} is no longer enough: it takes ${change.after}`;
    report(scope, { ...change, rule: "security-tightened", impact: narrowing(scope), says });
  }
  // One scheme in the place of another is one change, which the tightening has stated.
  if (gained.length > 0 && (lost.length === 0 || scope.client === "receives")) {
    const says = gained.some((next) => next.length === 0)
      ? "authentication is no longer required"
      : `authentication by ${describe(gained)} is now enough`;
    report(scope, { ...change, rule: "security-relaxed", impact: widening(scope), addition: true, says });
  }

  for (const { scheme: old } of olds.flat()) {
    const candidates = news.flat().map(({ scheme }) => scheme);
    const next = candidates.find(({ name }) => name === old.name) ?? candidates.find((one) => same(old, one));
    if (next) diffScheme(outer, old, next);
  }
}

/** Names never travel, so a scheme may be renamed. Two that stand side by side are two kinds of credential. */
function isSameScheme({ before, after }: Comparison, old: SecurityScheme, next: SecurityScheme): boolean {
  if (old.name === next.name) return true;
  const renamed = !schemeDefinition(after, old.name) && !schemeDefinition(before, next.name);
  const merged = !schemeDefinition(after, old.name) || !schemeDefinition(before, next.name);
  return old.mechanism === next.mechanism
    ? merged && old.at !== undefined
    : renamed && isTokenSwap(old, next);
}

/** Whether a caller with these credentials and parameters has all that a requirement needs. */
function meets(
  held: Credential[],
  parameters: Parameters,
  needed: Credential[],
  same: (held: SecurityScheme, needed: SecurityScheme) => boolean,
): boolean {
  return needed.every(({ scheme, scopes }) => {
    const sentAsParameter = scopes.length === 0 && parameters.get(scheme.carrier ?? "")?.required === true;
    const covers = (own: Credential): boolean =>
      same(own.scheme, scheme) && scopes.every((scope) => own.scopes.includes(scope));
    return (
      (sentAsParameter && !held.some((own) => own.scheme.carrier === scheme.carrier)) || held.some(covers)
    );
  });
}

/** The operation's own requirement where it has or had one; else the document's. */
function positionOf(before: Access, after: Access): { at: Located; side: "old" | "new" } {
  const [old, next] = [before.security.at, after.security.at];
  const wasOwn = old !== undefined && old.pointer !== "/security";
  if (next && (next.pointer !== "/security" || !wasOwn)) return { at: next, side: "new" };
  return old ? { at: old, side: "old" } : { at: after.operation, side: "new" };
}

function describe(alternatives: Credential[][]): string {
  const credential = ({ scheme, scopes }: Credential): string =>
    `\`${scheme.name}\`${
      scopes.length > 0
        ? ` (${scopes
            .toSorted()
            .map((scope) => `\`${scope}\``)
            .join(", ")})`
        : ""
    }`;
  return alternatives
    .map((credentials) => credentials.map(credential).sort().join(" and ") || "nothing")
    .sort()
    .join(" or ");
}

/** The parameters, without those that only restate a credential which the other version always asks for. */
export function withoutCredentials(own: Access, other: Access): Parameters {
  const restates = (key: string): boolean =>
    !other.parameters.has(key) &&
    other.security.alternatives.every((credentials) =>
      credentials.some(({ scheme }) => scheme.carrier === key),
    );
  if (!other.security.at) return own.parameters;
  return new Map([...own.parameters].filter(([key]) => !restates(key)));
}
