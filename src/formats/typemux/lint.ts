import { idOf } from "../../idl/lookup.ts";
import type { Element, Place, Schema } from "../../idl/model.ts";
import type { FindingFact, Severity } from "../../model/change.ts";
import type { Contracts } from "./contracts.ts";
import { rules } from "./rules.ts";

/** The mistakes that the generators meet, and numbering that invites a break. */
export async function lint(contracts: Contracts): Promise<FindingFact[]> {
  const { schema, protocols } = contracts;
  const found: { rule: string; at: Place; message: string }[] = [];
  for (const protocol of protocols)
    for (const mistake of (await contracts.of(protocol)).mistakes) found.push(mistake);
  for (const type of protocols.includes("proto") ? schema.declarations : []) {
    const fields =
      type.kind === "type"
        ? type.fields.filter((field) => !field.arguments && !field.excludedFrom?.includes("proto"))
        : [];
    if (fields.every(({ number }) => number === undefined)) continue;
    for (const { at } of fields.filter(({ number }) => number === undefined)) {
      found.push({
        rule: "typemux-field-unnumbered",
        at,
        message: "It has no number, though other fields of its type do, so an edit above it can renumber it.",
      });
    }
  }
  const names = namesByPlace(schema);
  const findings = found.map(({ rule, at, message }): FindingFact => {
    const place = names.get(at) ?? "";
    const severity = rules.find(({ id }) => id === rule)?.level as Severity;
    return {
      rule,
      severity,
      message: place ? `\`${place}\`: ${message}` : message,
      place,
      file: at.file,
      line: at.line,
    };
  });
  return [...new Map(findings.map((finding) => [finding.message, finding])).values()];
}

function namesByPlace({ namespaces, declarations, services }: Schema): Map<Place, string> {
  const names = new Map<Place, string>();
  const add = (element: Element, name: string): void => {
    names.set(element.at, name);
    const {
      fields,
      values,
      methods,
      arguments: given,
    } = element as Partial<Record<"fields" | "values" | "methods" | "arguments", Element[]>>;
    for (const member of fields ?? values ?? methods ?? given ?? []) add(member, `${name}.${member.name}`);
  };
  for (const namespace of namespaces) add(namespace, namespace.name);
  for (const element of [...declarations, ...services]) add(element, idOf(element));
  return names;
}
