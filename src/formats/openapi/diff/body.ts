import type { Body } from "../contract.ts";
import { fieldOr } from "../read/spec.ts";
import { diffContent } from "./content.ts";
import { narrowing, report, type Scope, widening, within } from "./scope.ts";

export function diffBody(request: Scope, before: Body | undefined, after: Body | undefined): void {
  const scope = within(request, "request body");
  if (before && after) {
    diffRequirement(scope, before, after);
    diffContent(scope, before.content, after.content);
  } else if (before) {
    report(scope, {
      rule: "request-body-removed",
      impact: "breaking",
      says: "was removed",
      at: before.listedAt,
      side: "old",
    });
  } else if (after) {
    const { required } = after;
    report(scope, {
      rule: "request-body-added",
      impact: required ? narrowing(scope) : "safe",
      addition: true,
      says: required ? "was added, and is required" : "was added",
      at: after.listedAt,
      after: { required },
    });
  }
}

function diffRequirement(scope: Scope, before: Body, after: Body): void {
  // Its fields say whether a Swagger form is required, and they are compared as its schema.
  if (after.isSwaggerForm || (before.isSwaggerForm && !after.required)) return;
  const { required } = after;
  const at = fieldOr(after.at, "required");
  if (required && !before.required) {
    report(scope, {
      rule: "request-body-became-required",
      impact: narrowing(scope),
      says: "is now required",
      at,
    });
  } else if (before.required && !required) {
    const says = "is now optional";
    report(scope, {
      rule: "request-body-became-optional",
      impact: widening(scope),
      addition: true,
      says,
      at,
    });
  }
}
