import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { SchemaError, StewardError } from "../../model/errors.ts";
import type { Host } from "../../workspace/host.ts";
import { folderOf, leavesRoot, relativeTreePath } from "../../workspace/paths.ts";
import type { Tree } from "../../workspace/tree.ts";
import { type Answer, type Job, runCompiler } from "./compiler-process.ts";
import { isScript } from "./imports.ts";
import { compilerName, modulesWith, notInstalled, packagesFor } from "./install.ts";
import { emitters, type Project } from "./project.ts";
import { scanTypeSpec } from "./scan.ts";

/** Absent for what the compiler places nowhere, or in a library. */
export interface Spot {
  file?: string;
  line?: number;
  column?: number;
}

interface Diagnostic extends Spot {
  code: string;
  severity: "error" | "warning";
  message: string;
  /** The names of the declarations around it. */
  about: string;
}

export interface Declaration extends Spot {
  kind: "type" | "operation";
  /** The most telling first. */
  names: string[];
  members: (Spot & { names: string[] })[];
}

export interface Compilation {
  /** The warnings. With `warn-as-error` their severity is error. */
  diagnostics: Diagnostic[];
  /** What the emitters wrote, by its path in the tree. */
  files: Map<string, string>;
  /** What they deleted from their folders. */
  removed: string[];
  declarations: Declaration[];
}

type Result = Pick<Compilation, "diagnostics"> &
  Partial<Pick<Compilation, "removed" | "declarations"> & { files: [string, string][]; warnsAsError: true }>;

interface CompileRequest {
  host: Host;
  emit: readonly string[];
  /** For a commit: the work tree, whose installed packages it is compiled with. */
  workTree?: { root: string; tree: Tree; entry?: string };
  /** A folder of the tree for all output, in place of the configured ones. */
  output?: string;
}

const compilations = new WeakMap<Tree, Map<string, Promise<Compilation>>>();

/** Runs the project's compiler, once for a tree, and writes none of the user's files. Errors are a SchemaError. */
export function compile(project: Project, request: CompileRequest): Promise<Compilation> {
  const known = compilations.get(project.tree) ?? new Map<string, Promise<Compilation>>();
  compilations.set(project.tree, known);
  const key = JSON.stringify([project.entry, request.emit.toSorted(), request.output]);
  const compilation = known.get(key) ?? run(project, request);
  known.set(key, compilation);
  return compilation;
}

async function run(project: Project, request: CompileRequest): Promise<Compilation> {
  const root = project.tree.directory ?? request.workTree?.root;
  if (root === undefined || !request.host.runsRepositoryCode)
    throw new StewardError("TypeSpec runs the repository's own code, which may not run here.");
  const job = await jobFor(project, request, root);
  request.host.progress(`Compiling ${project.entry}`);
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "api-steward-tsp-")));
  try {
    const answer = answerer(project.tree, request.workTree?.tree);
    const result = await runCompiler(request.host, { ...job, scratch: slashed(scratch) }, answer);
    return inTree(result as Result, project, root);
  } catch (error) {
    throw error instanceof SchemaError ? await withEmptyFiles(error, project) : error;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** An empty file may be imported, but is the likely cause where names are then unknown. */
async function withEmptyFiles(error: SchemaError, { tree, reach }: Project): Promise<SchemaError> {
  const empty: string[] = [];
  for (const file of reach.files) if ((await tree.scan(file, scanTypeSpec))?.isBlank) empty.push(file);
  if (empty.length === 0 || !error.reason.includes("(invalid-ref")) return error;
  const cause = `Restore the content of ${empty.join(", ")}, which is imported but empty.`;
  return new SchemaError(`${error.reason} ${cause}`, error.position, error.others);
}

async function jobFor(
  project: Project,
  request: CompileRequest,
  root: string,
): Promise<Omit<Job, "scratch">> {
  const { emit, output, workTree } = request;
  const absolute = (file: string): string => slashed(path.resolve(root, file));
  const home = absolute(folderOf(project.entry));
  // A project that has moved took its node_modules along.
  const hasOwn = modulesWith(compilerName, home) !== undefined || workTree?.entry === undefined;
  const installed = hasOwn ? home : path.resolve(workTree.root, folderOf(workTree.entry ?? ""));
  const missing = packagesFor(project, emit).filter((name) => !modulesWith(name, installed));
  const modules = modulesWith(compilerName, installed);
  if (modules === undefined || missing.length > 0) throw await notInstalled(project, missing);

  const scripts: Job["scripts"] = [];
  for (const file of project.reach.files.filter(isScript)) {
    const text = await project.tree.text(file);
    if (text !== undefined) scripts.push([absolute(file), text]);
  }
  const known: string[] = Object.values(emitters);
  const folderFor = (name: string): string =>
    known.includes(name) ? "" : name.replace(/^(\.+\/)+|\.m?js$/g, "");
  const folders =
    output === undefined ? [] : emit.map((name) => [name, absolute(path.join(output, folderFor(name)))]);
  return {
    compiler: path.join(fs.realpathSync(path.join(modules, compilerName)), "dist/src/index.js"),
    root: slashed(root),
    entry: absolute(project.entry),
    cwd: absolute(project.config.cwd),
    emit,
    outputDir: output === undefined ? undefined : absolute(output),
    folders: Object.fromEntries(folders),
    known,
    scripts,
    borrowed: hasOwn ? undefined : { folder: slashed(modules), as: `${home}/node_modules` },
  };
}

/** What git does not track, such as a library's built code, is on disk for a commit too. */
function answerer(tree: Tree, workTree: Tree | undefined): (file: string) => Promise<Answer> {
  return async (file) => {
    // A package that is linked from elsewhere is the user's to link.
    const kind = await tree.kindOf(file).catch(() => undefined);
    if (kind === "file") return { kind, text: (await tree.text(file)) ?? "" };
    if (kind === "folder") return { kind };
    const isTracked = tree.directory === undefined && (await workTree?.files())?.includes(file);
    return { kind: isTracked ? "missing" : "disk" };
  };
}

function inTree(result: Result, { entry }: Project, root: string): Compilation {
  const relative = (file: string): string => relativeTreePath(root, file);
  const placed = <Item extends Spot>(item: Item): Item => {
    const file = item.file === undefined ? "node_modules/" : relative(item.file);
    const isOurs = path.isAbsolute(item.file ?? "") && !/(^|\/)node_modules\//.test(file);
    return isOurs && (!leavesRoot(file) || file.endsWith(".tsp"))
      ? { ...item, file }
      : { ...item, file: undefined, line: undefined, column: undefined };
  };
  const diagnostics = result.diagnostics.map((diagnostic) => ({
    ...placed(diagnostic),
    message: diagnostic.message.replaceAll(`${slashed(root)}/`, "").replace(/\s*\n\s*/g, " "),
  }));
  const [first, ...others] = diagnostics
    .filter(({ severity }) => severity === "error")
    .slice(0, 50)
    .map(({ code, message, file = entry, line = 1, column }) => {
      const where = column === undefined ? code : `${code}, column ${column}`;
      return new SchemaError(`${message.replace(/\.$/, "")} (${where}).`, { file, line });
    });
  if (first) throw new SchemaError(first.reason, first.position, others);
  return {
    diagnostics: diagnostics.map((it) => (result.warnsAsError ? { ...it, severity: "error" } : it)),
    files: new Map(result.files?.map(([file, text]): [string, string] => [relative(file), text]).sort()),
    removed: result.removed?.map(relative) ?? [],
    declarations: (result.declarations ?? [])
      .map((declaration) => ({ ...placed(declaration), members: declaration.members.map(placed) }))
      .filter(({ file }) => file !== undefined),
  };
}

function slashed(file: string): string {
  return file.replaceAll(path.sep, "/");
}
