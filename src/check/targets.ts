import { isDocumentPath } from "../formats/documents/address.ts";
import type { Format } from "../formats/format.ts";
import { isApiId, layoutOf } from "../model/api-id.ts";
import { StewardError } from "../model/errors.ts";
import { folderOf, isWithin, leavesRoot, relativeTreePath } from "../workspace/paths.ts";
import type { Tree } from "../workspace/tree.ts";
import { typedLocation } from "../workspace/workspace.ts";
import type { Api } from "./api.ts";
import type { Run } from "./start.ts";

/** Something that the user asked about. */
export interface Target {
  /** As the user wrote it. Absent for the working directory, which stands in where there is no target. */
  text?: string;
  /** The file or folder in which its APIs are looked for. */
  scope: string;
  /** What is named here is an API whatever `ignore` and `module_roots` say of it. */
  named?: { kind: "file" | "folder"; path: string };
  /** The format of a named file that discovery would pass over: a data file, or one that does not parse. */
  readAs?: Format;
  selects(api: Api): boolean;
}

export function folderTarget(folder: string, text?: string): Target {
  const selects = (api: Api): boolean => ownFiles(api).some((file) => isWithin(file, folder));
  return { text, scope: folder, named: { kind: "folder", path: folder }, selects };
}

export function fileTarget(file: string, text?: string): Target {
  return {
    text,
    scope: file,
    named: { kind: "file", path: file },
    selects: (api) => ownFiles(api).includes(file),
  };
}

export function idTarget(id: string): Target {
  return { text: id, scope: "", selects: (api) => api.id === id };
}

/** `trees` are the head and the baseline: a target may have been deleted. With `alone`, a file brings no others. */
export async function resolveTargets(run: Run, trees: readonly Tree[], alone = false): Promise<Target[]> {
  const { targets = [], apiId } = run.request;
  if (targets.length === 0) return [apiId ? idTarget(apiId) : folderTarget(run.configLocation.folder)];
  return Promise.all(targets.map((text) => resolveTarget(run, trees, text, alone)));
}

async function resolveTarget(
  run: Run,
  trees: readonly Tree[],
  text: string,
  alone: boolean,
): Promise<Target> {
  const inTree = relativeTreePath(run.root, typedLocation(run.request.cwd, text));
  if (run.git && leavesRoot(inTree)) {
    throw new StewardError(
      `"${text}" is outside the repository ${run.root}. Check one repository at a time.`,
    );
  }
  for (const tree of trees) {
    const kind = await tree.kindOf(inTree);
    if (kind === "folder") return sharedFolderTarget(run, tree, inTree, text);
    if (kind === "file") return namedFileTarget(run, tree, fileTarget(inTree, text), alone);
  }
  if (isApiId(text)) {
    // The catalog gives an id to a schema that has none.
    const listed = run.head.config.catalog.get(text)?.path;
    const selects = (api: Api): boolean =>
      api.id === undefined ? (api.path || ".") === listed : api.id === text;
    return { ...idTarget(text), selects };
  }
  if (!/[*?{[]/.test(text)) {
    throw new StewardError(
      `"${text}" is no file, folder or API id here. Correct it, or leave it out to check all.`,
    );
  }
  const { default: picomatch } = await import("picomatch");
  const matches = picomatch([inTree, `${inTree}/**`], { dot: true });
  return { text, scope: "", selects: (api) => ownFiles(api).some((file) => matches(file)) };
}

/** A folder that holds only shared files stands for the APIs that reach them. */
async function sharedFolderTarget(run: Run, tree: Tree, folder: string, text: string): Promise<Target> {
  const files = await tree.files(folder);
  for (const format of run.formats) {
    if ((await probe(format, tree, files, folder)).length > 0) return folderTarget(folder, text);
  }
  return { ...folderTarget(folder, text), scope: "", selects: (api) => uses(api, folder) };
}

/** A file stands for the whole API that owns it, or else for the APIs that reach it. */
async function namedFileTarget(run: Run, tree: Tree, target: Target, alone: boolean): Promise<Target> {
  const file = target.scope;
  for (const format of run.formats) {
    const [source] = await probe(format, tree, [file], run.configLocation.folder);
    if (source)
      return alone || source.path === file
        ? target
        : { ...target, scope: widest(source.path, folderOf(file)) };
  }
  if (run.request.format) return target;
  const readAs = run.formats.find((format) => format.claimsNamed?.(file));
  if (readAs) return { ...target, readAs };
  if (isDocumentPath(file) && !(await parses(tree, file))) {
    const claimants = run.formats.filter((format) => format.claims(file));
    return { ...target, readAs: claimants.find(({ name }) => layoutOf(name, file)) ?? claimants[0] };
  }
  return alone ? target : { ...target, scope: "", selects: (api) => uses(api, file) };
}

async function parses(tree: Tree, file: string): Promise<boolean> {
  const { parseDocument } = await import("../workspace/document.ts");
  return tree
    .text(file)
    .then((text) => parseDocument(file, text ?? ""))
    .then(
      () => true,
      () => false,
    );
}

function probe(
  format: Format,
  tree: Tree,
  files: readonly string[],
  folder: string,
): ReturnType<Format["discover"]> {
  const candidates = files.filter((file) => format.claims(file));
  // A format may load its code to discover.
  if (candidates.length === 0) return Promise.resolve([]);
  return format.discover({ tree, candidates, declared: new Set(), folder });
}

function widest(first: string, second: string): string {
  return isWithin(second, first) ? first : second;
}

function uses(api: Api, fileOrFolder: string): boolean {
  return api.sources.some(({ files, reaches }) =>
    [...files, ...reaches].some((file) => isWithin(file, fileOrFolder)),
  );
}

function ownFiles(api: Api): string[] {
  return api.sources.flatMap((source) => source.files);
}

/** A target with no schema is a mistake, and must not look like a pass. */
export function requireSchemas(run: Run, targets: readonly Target[], apis: readonly Api[]): void {
  const empty = targets.find((target) => !apis.some((api) => target.selects(api)));
  if (!empty) return;
  const kinds = run.formats.map(({ name }) => name).join(", ");
  const cause = `No API schema (${kinds}) was found ${empty.text ? `for "${empty.text}"` : "here"}.`;
  if (empty.text === undefined && !run.request.requireSchema) {
    run.notices.add(cause);
  } else if (empty.named?.kind === "file" && run.request.format !== undefined) {
    throw new StewardError(`${cause} Check the file's ending, or leave --format out.`);
  } else if (empty.named?.kind === "file") {
    throw new StewardError(
      `${cause} If the file is one, name its format with --format to see what is wrong with it.`,
    );
  } else {
    throw new StewardError(
      `${cause} Check the path, \`ignore\` and \`module_roots\`, or name the schema's file.`,
    );
  }
}

export function apiTarget({ path, sources }: Api): Target {
  const kind = sources.some(({ files }) => files.includes(path)) ? "file" : "folder";
  return { scope: path, named: { kind, path }, selects: (api) => api.path === path };
}
