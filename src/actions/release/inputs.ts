import { StewardError } from "../../model/errors.ts";
import { lifecycles, parseLifecycle } from "../../model/lifecycle.ts";
import type { SubmitRequest } from "../../release/submit/submit.ts";
import { oneOf, optional, readPaths, readWorkingDirectory } from "../inputs.ts";

export interface ReleaseInputs extends SubmitRequest {
  command: "prepare" | "promote" | "submit";
}

const ownedInputs = { successor: "promote", sunset: "promote", "canonical-repo": "submit" };

export function readReleaseInputs(workspace: string): ReleaseInputs {
  const command = oneOf("command", ["prepare", "promote", "submit"]) ?? "prepare";
  for (const [name, owner] of Object.entries(ownedInputs)) {
    if (optional(name) && command !== owner)
      throw new StewardError(`The input ${name} needs \`command: ${owner}\`.`);
  }
  return {
    command,
    cwd: readWorkingDirectory(workspace),
    targets: readPaths(),
    version: optional("version"),
    lifecycle: parseLifecycle(oneOf("lifecycle", [...lifecycles, "preview"]) ?? ""),
    successor: optional("successor"),
    sunset: optional("sunset"),
    canonicalRepo: optional("canonical-repo"),
    dryRun: oneOf("dry-run", ["true", "false"]) === "true",
    force: oneOf("force", ["true", "false"]) === "true",
    configFile: optional("config"),
    settingsFile: optional("settings"),
  };
}
