import { SchemaError } from "../../../model/errors.ts";
import { isObject } from "../../../model/json.ts";
import { isBlankYaml, parseDocument } from "../../../workspace/document.ts";
import type { Tree } from "../../../workspace/tree.ts";
import { localPlugin, namedPlugin, type Plugin, remotePlugin } from "./plugin-names.ts";

export interface PluginUse {
  plugin: Plugin;
  file: string;
  line: number;
}

/** `buf.gen.yaml`, and the names that people give to further templates: `buf.gen.go.yaml`, `buf.go.gen.yaml`. */
export function isTemplate(file: string): boolean {
  return /(?:^|\/)buf[._-](?:[^/]*[._-])?gen(?:[._-][^/]*)?\.(?:ya?ml|json)$/i.test(file);
}

const command = (value: unknown): Plugin => localPlugin([value].flat().map(String));
const named = (value: unknown): Plugin => namedPlugin(String(value).trim());

/** The keys that name a plugin, in v1beta1, v1 and v2. In v1, `path` is what runs, whatever the entry is called. */
const readers: Record<string, (value: unknown) => Plugin> = {
  path: command,
  local: command,
  remote: (value) => remotePlugin(String(value).trim()),
  protoc_builtin: named,
  plugin: named,
  name: named,
};

/** The plugins that a template of `buf generate` runs. Throws a SchemaError where that cannot be told. */
export async function pluginsOfTemplate(tree: Tree, file: string): Promise<PluginUse[]> {
  const text = (await tree.text(file)) ?? "";
  if (isBlankYaml(text)) return [];
  const document = await parseDocument(file, text);
  const refuse = (pointer: string, reason: string): SchemaError =>
    new SchemaError(reason, { file, line: document.lineOf(pointer) });
  if (!isObject(document.value)) throw refuse("", "The file must be a mapping of keys to values.");
  const entries = document.value.plugins ?? [];
  if (!Array.isArray(entries)) throw refuse("/plugins", "`plugins` must be a list.");
  return entries.map((entry: unknown, index) => {
    const values = isObject(entry) ? entry : {};
    const found = Object.entries(readers).find(([key]) => isText(values[key]));
    if (!found) {
      const keys = "`local`, `remote` or `protoc_builtin` (in v1, `plugin`)";
      throw refuse(`/plugins/${index}`, `This entry names no plugin. Give it ${keys}.`);
    }
    const [key, read] = found;
    return { plugin: read(values[key]), file, line: document.lineOf(`/plugins/${index}/${key}`) };
  });
}

function isText(value: unknown): boolean {
  const words: unknown[] = [value].flat();
  return typeof words[0] === "string" && words[0] !== "" && !words.some(isObject);
}
