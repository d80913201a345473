import { SchemaError } from "../../../model/errors.ts";
import { isObject, type JsonObject } from "../../../model/json.ts";
import { isBlankYaml, parseDocument } from "../../../workspace/document.ts";
import { folderOf, leavesRoot, treePath } from "../../../workspace/paths.ts";
import type { Tree } from "../../../workspace/tree.ts";

/** One of buf's YAML files, with readers that name the file and the line of what they refuse. */
export class BufFile {
  readonly file: string;
  readonly content: JsonObject;
  readonly #text: string;

  private constructor(file: string, text: string, content: unknown) {
    this.file = file;
    this.#text = text;
    this.content = this.mapping("The file", content);
  }

  static async read(tree: Tree, file: string): Promise<BufFile> {
    const text = (await tree.text(file)) ?? "";
    const content = isBlankYaml(text) ? undefined : (await parseDocument(file, text)).value;
    return new BufFile(file, text, content);
  }

  refuse(key: string, reason: string): SchemaError {
    const line = this.#text
      .split("\n")
      .findIndex((text) => text.replace(/^[\s-]*/, "").startsWith(`${key}:`));
    return new SchemaError(reason, { file: this.file, line: Math.max(line, 0) + 1 });
  }

  mapping(key: string, value: unknown, keys?: readonly string[]): JsonObject {
    if (value === undefined || value === null) return {};
    if (!isObject(value)) throw this.refuse(key, `${key} must be a mapping of keys to values.`);
    const unknown = keys && Object.keys(value).find((name) => !keys.includes(name));
    if (!unknown) return value;
    throw this.refuse(unknown, `buf knows no \`${unknown}\` here. Use one of: ${keys.join(", ")}.`);
  }

  list(key: string, value: unknown): unknown[] {
    if (value === undefined || value === null) return [];
    if (Array.isArray(value)) return value;
    throw this.refuse(key, `\`${key}\` must be a list.`);
  }

  /** Turns paths relative to this file into paths in the tree. */
  paths(key: string, value: unknown): string[] {
    return this.list(key, value).map((item) => {
      const path = treePath(String(item));
      if (!leavesRoot(path)) return treePath(folderOf(this.file), path);
      throw this.refuse(key, `\`${path}\` is outside this file's folder. Name a path inside it.`);
    });
  }
}
