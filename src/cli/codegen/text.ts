import type { Generation } from "../../codegen/generate.ts";
import type { WorkspaceChange } from "../../codegen/languages/go/workspace.ts";
import type { Fetched } from "../../codegen/tools/fetch.ts";
import { labelOf } from "../../consumer/upstream/listing.ts";

/** With `quiet`, only what failed. */
export function generationLines({ apis, removed }: Generation, quiet = false): string[] {
  const lines = apis
    .filter(({ status }) => !quiet || status === "error")
    .flatMap(({ id, status, version, folder, reason }) =>
      `${status.padEnd(9)}  ${labelOf(id, version)}${folder ? ` → ${folder}` : `: ${reason}`}`.split("\n"),
    );
  return quiet ? lines : [...lines, ...removed.map((folder) => `removed    ${folder}`)];
}

export function nextStep({ language, apis }: Generation): string[] {
  if (!apis.some(({ status, origin }) => status === "generated" && origin !== "release")) return [];
  return [`Next: api-steward ${language === "go" ? "sync" : `link ${language}`}`];
}

export function workspaceLines({ file, added, removed }: WorkspaceChange, dryRun = false): string[] {
  if (added.length + removed.length === 0) return [`${file} needs no change.`];
  return [
    dryRun ? `Would change ${file}:` : `Changed ${file}:`,
    ...removed.map((line) => `- ${line}`),
    ...added.map((line) => `+ ${line}`),
  ];
}

const meanings: Record<Fetched["status"], string> = {
  verified: "matches apx.lock",
  locked: "is now in apx.lock",
  unlocked: "was not checked: apx.lock has no checksum of it. `api-steward fetch` adds one",
  skipped: "is not needed here, so it was neither fetched nor checked",
};

export function fetchedLines(tools: readonly Fetched[]): string[] {
  if (tools.length === 0) return ["There is no tool to fetch."];
  return tools.map(
    ({ name, version, status }) => `${[name, version].filter(Boolean).join(" ")} ${meanings[status]}.`,
  );
}
