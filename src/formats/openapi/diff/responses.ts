import type { Operation, Response } from "../contract.ts";
import { diffContent } from "./content.ts";
import { diffParameters } from "./parameters.ts";
import { report, type Scope, within } from "./scope.ts";

type Responses = Operation["responses"];

export function diffResponses(scope: Scope, before: Responses, after: Responses): void {
  const scopeOf = ({ status }: Response): Scope => within(scope, `response ${status}`);
  const succeeded = new Set<Response>();
  for (const next of after.values()) {
    const old = before.get(next.status) ?? fallback(before, next.status, after);
    if (old) succeeded.add(old);
    if (old?.status === next.status) diffResponse(scopeOf(next), old, next);
    else diffNewStatus(scopeOf(next), next, old, before);
  }
  for (const old of before.values()) {
    if (after.has(old.status)) continue;
    // A new range or default that covers the status has taken it over. An old one never described it.
    const next = fallback(after, old.status, before);
    const heir = next && !before.has(next.status) ? next : undefined;
    // A default does not say which status means success, as `2XX` does.
    const lost = isSuccess(old.status, before) && (!heir || heir.status === "default") && !succeeded.has(old);
    report(scopeOf(old), {
      rule: "response-status-removed",
      impact: lost && old.status !== "default" ? "breaking" : lost ? "dangerous" : "safe",
      says: heir ? `is now described by \`${heir.status}\`` : "was removed",
      at: old.listedAt,
      side: "old",
    });
    if (heir) diffResponse(scopeOf(old), old, heir);
  }
}

/** Where no 2xx status is listed, a redirect is how the operation succeeds; failing that, the default is. */
function isSuccess(status: string, responses: Responses): boolean {
  const lists = (digit: string): boolean => [...responses.keys()].some((other) => other.startsWith(digit));
  if (status.startsWith("2")) return true;
  if (lists("2")) return false;
  return status.startsWith("3") || status === "101" || (status === "default" && !lists("3"));
}

/** The range or default that describes a status of the other version. A default means errors or success, not both. */
function fallback(responses: Responses, status: string, other: Responses): Response | undefined {
  if (status === "default") return undefined;
  const range = responses.get(`${status.charAt(0)}XX`);
  if (range) return range;
  return isSuccess(status, other) === isSuccess("default", responses) ? responses.get("default") : undefined;
}

function diffNewStatus(
  scope: Scope,
  next: Response,
  covering: Response | undefined,
  before: Responses,
): void {
  const unforeseen = !covering && next.status.startsWith("2") && before.size > 0;
  // A status that is listed with only a description says nothing of its body.
  const bodyless = covering !== undefined && covering.content.length > 0 && next.content.length === 0;
  report(scope, {
    rule: "response-status-added",
    impact: scope.client === "receives" && (unforeseen || bodyless) ? "dangerous" : "safe",
    addition: true,
    says: bodyless ? `was added, without the body that \`${covering.status}\` gave it` : "was added",
    at: next.listedAt,
  });
  if (covering) diffResponse(scope, bodyless ? { ...covering, content: [] } : covering, next);
}

function diffResponse(scope: Scope, before: Response, after: Response): void {
  diffParameters(scope, before.headers, after.headers);
  diffContent(scope, before.content, after.content);
}
