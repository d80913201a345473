import type { ChangeFact } from "../../../model/change.ts";
import type { Contract } from "../contract.ts";
import { describe, type Element, isSynthetic, type Kind } from "../elements.ts";
import type { Cause } from "./causes.ts";
import { whereabouts } from "./facts.ts";
import type { Versions } from "./subjects.ts";

/** A oneof shows in its fields, and a file in what it declares. */
const additionRules: Partial<Record<Kind, string>> = {
  message: "proto-message-added",
  field: "proto-field-added",
  extension: "proto-field-added",
  enum: "proto-enum-added",
  "enum value": "proto-enum-value-added",
  service: "proto-service-added",
  RPC: "proto-rpc-added",
};

/** What buf has no word for: additions, deprecations, and the removals that its configuration lets pass. */
export function safeChanges(versions: Versions, causes: readonly Cause[]): ChangeFact[] {
  const { before, after } = versions;
  const reported = new Set(causes.map(({ element }) => element.id));
  const isReported = (element: Element | undefined): boolean =>
    element !== undefined && (reported.has(element.id) || (isGone(element) && isReported(element.parent)));
  const isGone = (element: Element): boolean => !after.get(element.id);
  const repackaged = new Set(causes.flatMap((it) => (it.aspect === "package" ? [it.element.file.name] : [])));
  const unexplained = (element: Element): boolean => !repackaged.has(element.file.name);

  const added = onlyIn(after, before)
    .filter((it) => unexplained(it) && !reported.has(it.id) && !isReported(before.namesakeOf(it)))
    .map((element) => ({
      ...safe(additionRules[element.kind] ?? "", `${describe(element)} was added.`),
      addition: true,
      ...whereabouts(versions, "new", element),
    }));
  const removed = onlyIn(before, after)
    .filter(
      (element) => unexplained(element) && !isReported(element) && !reported.has(element.parent?.id ?? ""),
    )
    .map((element) => ({
      ...safe("proto-removal-allowed", `${describe(element)} was removed, which buf's configuration allows.`),
      ...whereabouts(versions, "old", element),
    }));
  const deprecated = [...after.elements()]
    .filter((element) => isDeprecated(element) && (after.owns(element) || after.uses(element)))
    .filter((element) => isDeprecated(before.get(element.id)) === false)
    .map((element) => ({
      ...safe("proto-deprecated", `${describe(element)} is now deprecated.`),
      addition: true,
      ...whereabouts(versions, "new", element),
    }));
  return [...added, ...removed, ...deprecated];
}

function safe(rule: string, message: string): Pick<ChangeFact, "rule" | "impact" | "message"> {
  return { rule, impact: "safe", message };
}

/** The outermost elements that one version has and the other lacks. */
export function onlyIn(version: Contract, other: Contract): Element[] {
  return [...version.elements()].filter((element) => {
    if (other.get(element.id) || !additionRules[element.kind] || isSynthetic(element)) return false;
    const { parent } = element;
    if (parent?.kind === "file") return version.owns(element);
    if (!parent || !other.get(parent.id)) return false;
    const isMember = element.kind === "field" || element.kind === "enum value";
    return version.owns(element) || (isMember && version.uses(element) && other.uses(element));
  });
}

/** Undefined where there is no such element. */
function isDeprecated(element: Element | undefined): boolean | undefined {
  return element && element.kind !== "oneof" && (element.descriptor.options?.deprecated ?? false);
}
