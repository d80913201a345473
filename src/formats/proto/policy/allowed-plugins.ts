import type { FindingFact } from "../../../model/change.ts";
import { SchemaError } from "../../../model/errors.ts";
import { escapePointer } from "../../../model/json.ts";
import type { Config } from "../../../workspace/config/config.ts";
import type { RepositoryRequest } from "../../format.ts";
import { isAllowed, namedPlugin } from "./plugin-names.ts";
import { isTemplate, type PluginUse, pluginsOfTemplate } from "./templates.ts";

const key = "policy.allowed_proto_plugins";

/** The plugins of `buf generate`'s templates and of `language_targets` that are not on the list. */
export async function pluginFindings(
  { tree, config, covers }: RepositoryRequest,
  allowed: readonly string[],
): Promise<FindingFact[]> {
  const common = { severity: "error", setting: `${key}: [${allowed.join(", ")}]` } as const;
  const findings: FindingFact[] = [];
  const uses = covers(config.apx.file) ? pluginsOfTargets(config) : [];
  for (const file of (await tree.files()).filter((name) => isTemplate(name) && covers(name))) {
    try {
      uses.push(...(await pluginsOfTemplate(tree, file)));
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      const message = `This template cannot be held against \`${key}\`. ${error.reason}`;
      const line = error.position.line ?? 1;
      findings.push({ ...common, rule: "proto-template-unreadable", message, place: "", file, line });
    }
  }
  for (const { plugin, file, line } of uses.filter((use) => !isAllowed(use.plugin, allowed))) {
    const message = `The plugin \`${plugin.name}\` is not in \`${key}\`. Remove it, or have it added to that list first.`;
    findings.push({ ...common, rule: "proto-plugin-not-allowed", message, place: plugin.name, file, line });
  }
  return findings;
}

function pluginsOfTargets({ apx }: Config): PluginUse[] {
  return Object.entries(apx.values.language_targets ?? {}).flatMap(([language, { enabled, plugins = [] }]) =>
    (enabled === false ? [] : plugins).map(({ name, version }, index) => {
      const plugin = namedPlugin(name.trim());
      if (version) plugin.aliases.push(`${plugin.name}:${version}`);
      const line = apx.lineOf(`/language_targets/${escapePointer(language)}/plugins/${index}/name`);
      return { plugin, file: apx.file, line };
    }),
  );
}
