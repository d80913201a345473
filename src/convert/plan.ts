import type { Schema } from "../idl/model.ts";
import type { Project } from "../idl/project.ts";
import type { ConversionWarning, GeneratedFile, Target, Warn } from "../idl/target.ts";
import { targetsNamed } from "../idl/targets/registry.ts";
import { byPlace } from "../model/change.ts";
import { StewardError } from "../model/errors.ts";
import { didYouMean } from "../model/suggest.ts";
import type { Host } from "../workspace/host.ts";
import { refuseEmpty } from "../workspace/mishaps.ts";
import { leavesRoot, treePath } from "../workspace/paths.ts";
import type { Tree } from "../workspace/tree.ts";
import type { Source, SourceRequest } from "./source.ts";
import { sources } from "./sources/registry.ts";

interface Conversion
  extends Omit<Project, "to">, Pick<SourceRequest, "isCommittedOnly" | "allowHosts" | "workTree"> {
  /** `output` is only the default, which nobody chose. */
  isDefaultOutput?: boolean;
  /** By default, the language that claims the source. */
  from?: string | Source;
  /** By default `all`, or what the source's own emitters write. */
  to?: readonly (string | Target)[];
}

export interface ConversionPlan {
  /** The file or folder that was read, and every file that a declaration came from. */
  inputs: string[];
  /** Relative to the output folder. */
  files: GeneratedFile[];
  /** What a source's own emitters wrote, and what they write no more, by its path in the tree. */
  emitted: GeneratedFile[];
  stale: readonly string[];
  warnings: ConversionWarning[];
}

/** What a conversion would write. It reads only the tree, and writes nothing. */
export async function planConversion(
  tree: Tree,
  host: Host,
  conversion: Conversion,
): Promise<ConversionPlan> {
  const { source: path, to, annotations = [], options = {} } = conversion;
  const source = await sourceOf(tree, conversion);
  const wanted = to ?? (source.emit ? undefined : ["all"]);
  const targets = wanted && [
    ...targetsNamed(wanted.filter((target) => typeof target === "string")),
    ...wanted.filter((target) => typeof target !== "string"),
  ];
  const warnings = new Map<string, ConversionWarning>();
  const warnFor =
    (target?: string): Warn =>
    ({ file, line, column }, message) => {
      const warning = { file, line, ...(column && { column }), ...(target && { target }), message };
      warnings.set(JSON.stringify(warning), warning);
    };
  const { output: folder = "", isDefaultOutput, isCommittedOnly, allowHosts, workTree } = conversion;
  const output = { folder, isStated: !isDefaultOutput };
  const names = targets?.map(({ name }) => name);
  const request = { tree, host, path, warn: warnFor(), output, isCommittedOnly, allowHosts, workTree };
  const emitted = await source.emit?.({ ...request, targets: names ?? [] }, names);
  const files: GeneratedFile[] = [];
  const left = targets?.filter(({ name }) => !emitted?.targets.includes(name)) ?? [];
  let inputs = [path];
  if (left.length > 0) {
    const schema = await source.read({ ...request, targets: left.map(({ name }) => name) });
    if (annotations.length > 0)
      await (await import("../idl/typemux/yaml-annotations.ts")).mergeAnnotations(schema, tree, annotations);
    inputs = [...filesOf(schema), ...annotations];
    for (const target of left) {
      host.progress(`Generating ${target.name}`);
      files.push(
        ...(await target.generate(schema, {
          warn: warnFor(target.name),
          options: options[target.name] ?? {},
        })),
      );
    }
  }
  return {
    inputs,
    files: placed(files),
    emitted: emitted?.files ?? [],
    stale: emitted?.stale ?? [],
    warnings: [...warnings.values()].sort(byPlace),
  };
}

export async function sourceOf(tree: Tree, { source: path, from }: Conversion): Promise<Source> {
  if (!(await tree.kindOf(path))) throw new StewardError("No such file or folder.", { file: path });
  if (typeof from === "object") return from;
  for (const source of sources) {
    if (from === undefined ? await source.claims(tree, path) : source.name === from) return source;
  }
  const names = sources.map(({ name }) => name);
  if (from !== undefined) {
    throw new StewardError(
      `There is no source \`${from}\`.${didYouMean(from, names)} The sources are: ${names.join(", ")}.`,
    );
  }
  // What marks a language is gone from a file that is empty, or an LFS pointer.
  const text = await tree.text(path);
  if (text !== undefined) refuseEmpty(path, text);
  throw new StewardError(
    `Its language cannot be told. Name a schema's file, or pass --from with one of: ${names.join(", ")}.`,
    { file: path || "." },
  );
}

function filesOf({ source, declarations, services }: Schema): string[] {
  return [...new Set([source, ...[...declarations, ...services].map(({ at }) => at.file)])];
}

export function isInGit(path: string): boolean {
  return /(^|\/)\.git(\/|$)/i.test(path);
}

function placed(files: readonly GeneratedFile[]): GeneratedFile[] {
  const seen = new Set<string>();
  return files.map(({ path: given, content }) => {
    const path = treePath(given);
    if (path === "" || leavesRoot(path) || isInGit(path))
      throw new StewardError(`\`${given}\` is not a file in the output folder. Give it a name within.`);
    // Some file systems take two spellings for one name.
    if (seen.has(path.toLowerCase()))
      throw new StewardError(`Two generated files are named \`${path}\`. Give one another name.`);
    seen.add(path.toLowerCase());
    return { path, content };
  });
}
