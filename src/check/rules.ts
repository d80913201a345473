import { formats } from "../formats/registry.ts";
import { impacts, type Rule } from "../model/change.ts";
import { ConfigError } from "../model/errors.ts";
import { escapePointer } from "../model/json.ts";
import { didYouMean } from "../model/suggest.ts";
import type { Config } from "../workspace/config/config.ts";
import { coreRules } from "./core-rules.ts";

/** Every rule of ours, once. */
export async function allRules(): Promise<Rule[]> {
  const lists = await Promise.all(formats.map((format) => format.rules()));
  return [...new Map([...coreRules, ...lists.flat()].map((rule) => [rule.id, rule])).values()];
}

/** A misspelt id under `rules:` would silently leave its rule as it was. */
export async function validateRuleSettings({ settings }: Config): Promise<void> {
  const entries = Object.entries(settings.values.rules ?? {});
  if (entries.length === 0) return;
  const levels = new Map((await allRules()).map(({ id, level }) => [id, level]));
  for (const [id, level] of entries) {
    const position = { file: settings.file, line: settings.lineOf(`/rules/${escapePointer(id)}`) };
    const usual = levels.get(id);
    // The ids of buf, Redocly and Spectral are theirs to know; only buf's, in capitals, name changes.
    if (usual === undefined && isImpact(level) && !/^[A-Z][A-Z0-9_]+$/.test(id)) {
      throw new ConfigError(
        `Unknown rule \`${id}\`.${didYouMean(id, levels.keys()) || " See docs/rules.md."}`,
        position,
      );
    }
    if (usual !== undefined && isImpact(usual) !== isImpact(level)) {
      const words = isImpact(usual) ? impacts.join(", ") : "error, warning, info, off";
      throw new ConfigError(`\`rules.${id}\` must be one of: ${words}.`, position);
    }
    if (id === "schema-unreadable") {
      throw new ConfigError(
        "`schema-unreadable` is always an error. List the file under `ignore` instead.",
        position,
      );
    }
  }
}

export function isImpact(level: string | undefined): level is (typeof impacts)[number] {
  return impacts.some((impact) => impact === level);
}
