import { ConfigError } from "../../model/errors.ts";
import { isObject } from "../../model/json.ts";
import { parseConfig } from "../../workspace/config/validate.ts";
import type { Draft, TextFile } from "../draft/draft.ts";
import type { Splice } from "../draft/splice.ts";
import { YamlText } from "../draft/yaml-text.ts";

/** Opens a file of pins, and throws a ConfigError where it does not parse or a section has another shape. */
export async function checkedYaml(
  { file, text }: TextFile,
  sections: Record<string, "list" | "map">,
): Promise<YamlText> {
  const { value, lineOf } = await parseConfig(file, text);
  if (!isObject(value)) throw new ConfigError("The file must be a map of keys.", { file, line: 1 });
  for (const [key, shape] of Object.entries(sections)) {
    const section = value[key] ?? undefined;
    if (section !== undefined && !(shape === "list" ? Array.isArray(section) : isObject(section))) {
      throw new ConfigError(`\`${key}\` must be a ${shape}.`, { file, line: lineOf(`/${key}`) });
    }
  }
  return new YamlText(file, text);
}

export function editYaml(draft: Draft, file: string, change: (yaml: YamlText) => Splice[]): Promise<void> {
  return draft.change(file, (text) => change(new YamlText(file, text)));
}
