import { isScalar, parseDocument, visit } from "yaml";
import type { Choices, Kind } from "./stamp.ts";

/** Each file of workflows-templates/, with the kinds of repository that get it. */
export const templates: Record<string, readonly Kind[]> = {
  "ci.yml": ["canonical"],
  "on-merge.yml": ["canonical"],
  "apx-release.yml": ["app"],
  "apis.yml": ["plain"],
  "api-promote.yml": ["canonical", "plain"],
  "api-packages.yml": ["canonical", "plain"],
  "api-upgrade.yml": ["canonical", "app", "plain"],
};

/** Written only where APIs are pinned. */
export const consumerTemplate = "api-upgrade.yml";

/** Written only where a language that needs a registry is a target. */
export const packagesTemplate = "api-packages.yml";

const ourAction = /\bOWNER\/api-steward(\/[\w/-]+)?@main\b/g;

/** A template as one repository needs it. */
export function render(template: string, { actionRef, config, settings }: Choices, branch: string): string {
  const [repository, ref] = actionRef.split("@");
  const text = config || settings ? withInputs(template, { config, settings }) : template;
  return text
    .replace(ourAction, (_, folder: string = "") => `${repository}${folder}@${ref}`)
    .replaceAll("$default-branch", branch);
}

function withInputs(template: string, inputs: Record<string, string | undefined>): string {
  const document = parseDocument(template);
  visit(document, {
    Map(_, step) {
      const uses = step.get("uses", true);
      if (!isScalar(uses) || !String(uses.value).match(ourAction)) return;
      for (const [name, value] of Object.entries(inputs)) if (value) step.setIn(["with", name], value);
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
