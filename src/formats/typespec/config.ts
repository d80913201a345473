import { SchemaError } from "../../model/errors.ts";
import { isObject, type JsonObject } from "../../model/json.ts";
import { parseDocument } from "../../workspace/document.ts";
import { folderOf, leavesRoot, treePath } from "../../workspace/paths.ts";
import type { Tree } from "../../workspace/tree.ts";

export const configName = "tspconfig.yaml";

/** As much of `tspconfig.yaml` as is needed where the compiler may not run. The compiler reports its faults. */
export interface TspConfig {
  /** The nearest one, then those that it extends. */
  files: string[];
  /** The folder that `{cwd}` stands for. */
  cwd: string;
  emit: string[];
  imports: string[];
  optionsOf(emitter: string): JsonObject;
  /** Undefined where that is outside the tree. */
  folderOf(emitter: string): string | undefined;
  /** A path with its variables filled in, in which the tree's root is written `rootMark`. */
  expand(text: string, emitter: string): string;
}

export const rootMark = "\0";

export async function readConfig(tree: Tree, entry: string): Promise<TspConfig> {
  const files: string[] = [];
  let values: JsonObject = {};
  for (let file = await nearest(tree, folderOf(entry), configName); file && !files.includes(file);) {
    files.push(file);
    const own = await valuesIn(tree, file);
    values = { ...own, ...values };
    file = typeof own.extends === "string" ? treePath(folderOf(file), own.extends) : undefined;
  }
  const root = folderOf(files[0] ?? entry);
  const cwd = await workingFolder(tree, root);
  const optionsOf = (emitter: string): JsonObject => objectAt(objectAt(values, "options"), emitter);

  const expand = (text: string, emitter: string, depth = 0): string =>
    text.replace(/\{([\w.-]+)\}/g, (written, name: string) => {
      const value =
        {
          cwd: `${rootMark}/${cwd}`,
          "project-root": `${rootMark}/${root}`,
          "output-dir": values["output-dir"] ?? "{cwd}/tsp-output",
          "emitter-name": emitter,
        }[name] ??
        objectAt(objectAt(values, "parameters"), name).default ??
        objectAt(objectAt(values, "environment-variables"), name.replace(/^env\./, "")).default ??
        optionsOf(emitter)[name];
      return typeof value === "string" && depth < 8 ? expand(value, emitter, depth + 1) : written;
    });

  return {
    files,
    cwd,
    emit: textsIn(values.emit),
    imports: textsIn(values.imports),
    optionsOf,
    expand,
    folderOf(emitter) {
      const stated = optionsOf(emitter)["emitter-output-dir"];
      const folder = expand(typeof stated === "string" ? stated : "{output-dir}/{emitter-name}", emitter);
      const inTree = folder.startsWith(rootMark) ? treePath(`.${folder.slice(1)}`) : "..";
      return leavesRoot(inTree) ? undefined : inTree;
    },
  };
}

/** Where `tsp compile` is run: npm runs scripts beside package.json, unless the output shows otherwise. */
async function workingFolder(tree: Tree, root: string): Promise<string> {
  const manifest = await nearest(tree, root, "package.json");
  if (manifest === undefined || folderOf(manifest) === root) return root;
  return (await tree.files(treePath(root, "tsp-output"))).length > 0 ? root : folderOf(manifest);
}

/** The file of that name in a folder, or in the first above it that has one. */
export async function nearest(tree: Tree, folder: string, name: string): Promise<string | undefined> {
  const file = treePath(folder, name);
  if (await tree.scan(file, exists)) return file;
  return folder === "" || leavesRoot(folder) ? undefined : nearest(tree, folderOf(folder), name);
}

const exists = (): boolean => true;

async function valuesIn(tree: Tree, file: string): Promise<JsonObject> {
  try {
    const { value } = await parseDocument(file, (await tree.text(file)) ?? "");
    // A file that extends another keeps the default `output-dir` unless it states its own.
    return { "output-dir": undefined, ...(isObject(value) && value) };
  } catch (error) {
    if (error instanceof SchemaError) return {};
    throw error;
  }
}

function objectAt(parent: JsonObject, key: string): JsonObject {
  const value = parent[key];
  return isObject(value) ? value : {};
}

function textsIn(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
}
