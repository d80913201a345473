import path from "node:path";
import { error as annotate, info, setFailed, setOutput, warning } from "@actions/core";
import { startRun } from "../../check/start.ts";
import type { Wanted } from "../../codegen/apis/api.ts";
import { releaseAt } from "../../codegen/apis/own.ts";
import { generate } from "../../codegen/generate.ts";
import { languageNamed } from "../../codegen/languages/registry.ts";
import { openProject } from "../../codegen/project.ts";
import { StewardError } from "../../model/errors.ts";
import { printable } from "../../report/plain.ts";
import { messageOf } from "../failure.ts";
import { runnerHost } from "../host.ts";
import { optional, readWorkingDirectory } from "../inputs.ts";

export async function runGenAction(): Promise<void> {
  try {
    setOutput("folders", (await generateReleases()).join("\n"));
  } catch (error) {
    setFailed(messageOf(error));
  }
}

async function generateReleases(): Promise<string[]> {
  const { env } = process;
  const language = languageNamed(optional("language") ?? "");
  const host = runnerHost(env, (message) => info(printable(message)));
  const cwd = readWorkingDirectory(env.GITHUB_WORKSPACE ?? process.cwd());
  const run = await startRun(
    { command: "lint", cwd, configFile: optional("config"), settingsFile: optional("settings") },
    host,
  );
  const project = await openProject(run);

  const chosen: Wanted[] = [];
  for (const tag of new Set(optional("tags")?.split(/\s+/))) {
    const release = await releaseAt(project, tag);
    if (!release)
      throw new StewardError(
        `${tag} is no release of an API with an id. Check it, and give actions/checkout \`fetch-depth: 0\`.`,
      );
    chosen.push(release);
  }
  const { apis } = await generate(project, language, { known: [], chosen });
  for (const message of project.warnings) warning(message);
  for (const { id, status, reason } of apis)
    if (reason) (status === "error" ? annotate : warning)(`${id}: ${reason}`);
  if (apis.some(({ status }) => status === "error")) process.exitCode = 1;
  return apis.flatMap(({ folder }) => (folder ? [path.join(run.root, folder)] : []));
}
