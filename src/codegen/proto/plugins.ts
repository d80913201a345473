import { isAllowed, namedPlugin } from "../../formats/proto/policy/plugin-names.ts";
import { StewardError } from "../../model/errors.ts";
import type { Language } from "../languages/language.ts";
import { targetOf } from "../languages/target.ts";
import type { Project } from "../project.ts";
import type { Tool } from "../tools/tool.ts";

export interface Plugin {
  /** Such as `protoc-gen-go`. */
  name: string;
  /** The plugin itself, or the protoc that has it built in. */
  tool: Tool;
  isBuiltIn?: true;
  /** buf can start only the generators that every protoc has. This one is for services, and is started directly. */
  isUnknownToBuf?: true;
  options?: string[];
  /** When it runs though `language_targets` does not name it: `always`, or only where no plugin is named. */
  runs?: "always" | "by default" | "for services";
}

export interface Chosen {
  /** As the user wrote it, for one that we cannot fetch. */
  name: string;
  version?: string;
  known?: Plugin;
}

/** The policy forbids it. */
export class PluginError extends StewardError {}

/** APX writes this in every new apx.yaml. It is gRPC's version, and protoc-gen-go never had it. */
const phantom = "protoc-gen-go@v1.64.0";

export function choosePlugins(project: Project, language: Language, hasServices: boolean): Chosen[] {
  const { apx } = project.run.head.config;
  const allowed = apx.values.policy?.allowed_proto_plugins ?? [];
  const permits = ({ name, version, known }: Chosen): boolean => {
    const plugin = namedPlugin(name);
    plugin.aliases.push(
      `${plugin.name}:${version ?? (known && (project.lock.versionOf(known.tool.name) ?? known.tool.version))}`,
    );
    return allowed.length === 0 || isAllowed(plugin, allowed);
  };
  const refuse = (name: string, pointer: string): never => {
    throw new PluginError(
      `The plugin \`${name}\` is not in \`policy.allowed_proto_plugins\`, so nothing was generated. Have it added to that list first.`,
      { file: apx.file, line: apx.lineOf(pointer) },
    );
  };

  const listed = (targetOf(project, language).plugins ?? []).map((entry, index): Chosen => {
    const name = entry.name.trim();
    const isPath = /[/\\]/.test(name);
    const known = language.plugins.find((each) => !isPath && each.name === namedPlugin(name).name);
    const chosen = { name, version: entry.version, known };
    if (!permits(chosen)) refuse(name, `/language_targets/${language.name}/plugins/${index}/name`);
    if (`${known?.name}@${entry.version}` !== phantom) return chosen;
    project.warnings.add(
      `${apx.file} names protoc-gen-go v1.64.0, which does not exist, so it is taken as unpinned.`,
    );
    return { name, known };
  });
  const isListed = ({ name }: Plugin): boolean =>
    listed.some((each) => isAllowed(namedPlugin(each.name), [name]));
  const isDefault = ({ runs }: Plugin): boolean =>
    runs === "always" ||
    (listed.length === 0 && (runs === "by default" || (runs === "for services" && hasServices)));

  const defaults = language.plugins.filter((plugin) => isDefault(plugin) && !isListed(plugin));
  const kept = defaults.flatMap((known): Chosen[] => {
    const chosen = { name: known.name, known };
    // What protoc has built in is no plugin.
    if (known.isBuiltIn || permits(chosen)) return [chosen];
    if (known.runs !== "for services") refuse(known.name, "/policy/allowed_proto_plugins");
    project.warnings.add(
      `No code is generated for services: ${known.name} is not in \`policy.allowed_proto_plugins\`.`,
    );
    return [];
  });
  return [...kept, ...listed];
}
