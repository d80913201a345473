import type { ApxConfig } from "../../workspace/config/apx-schema.ts";
import { asyncapiTool, swaggerTool } from "../documents/tools.ts";
import type { Project } from "../project.ts";
import type { Installed, Tool } from "../tools/tool.ts";
import type { Language } from "./language.ts";

type Target = NonNullable<ApxConfig["language_targets"]>[string];

export function targetOf({ run }: Project, { name }: Language): Target {
  return run.head.config.apx.values.language_targets?.[name] ?? {};
}

/** All that a language may run. */
export function toolsOf({ plugins, openapiTools }: Language): Tool[] {
  return [...new Set([...plugins.map(({ tool }) => tool), ...openapiTools, swaggerTool, asyncapiTool])];
}

/** A tool, in the version that `language_targets` gives it by `tool` and `version`, or as a plugin. */
export function toolFor(
  project: Project,
  language: Language,
  tool: Tool,
  asPlugin?: string,
): Promise<Installed> {
  const { tool: named = language.mainTool.name, version } = targetOf(project, language);
  const names = toolsOf(language).map(({ name }) => name);
  if (!names.includes(named))
    project.warnings.add(
      `\`language_targets.${language.name}.tool\` is ${named}, which is not run. It may be ${names.join(", ")}.`,
    );
  return project.tools.get(tool, asPlugin || (named === tool.name ? version : undefined));
}
