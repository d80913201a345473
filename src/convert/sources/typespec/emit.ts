import { type Compilation, compile } from "../../../formats/typespec/compile.ts";
import { entryIn } from "../../../formats/typespec/imports.ts";
import {
  assertReadable,
  committedOutput,
  emitters,
  type Project,
  protocols,
  readProject,
} from "../../../formats/typespec/project.ts";
import { SchemaError, StewardError } from "../../../model/errors.ts";
import { isWithin, leavesRoot } from "../../../workspace/paths.ts";
import type { Tree } from "../../../workspace/tree.ts";
import type { Emission, SourceRequest } from "../../source.ts";

const everything = ["graphql", "proto", "openapi", "go", "markdown"];

export async function entryOf(tree: Tree, path: string): Promise<string> {
  return /\.tsp$/i.test(path) ? path : entryIn(tree, path);
}

export async function projectAt({ tree, path }: Pick<SourceRequest, "tree" | "path">): Promise<Project> {
  const entry = await entryOf(tree, path);
  if ((await tree.kindOf(entry)) !== "file")
    throw new StewardError("No such file. Name the project's entry file.", { file: entry });
  const project = await readProject(tree, entry);
  await assertReadable(project);
  return project;
}

/** By emitter, the files of the tree that it wrote. For an emitter that we do not know, those in its folder. */
async function committedByEmitter(project: Project): Promise<Map<string, readonly string[]>> {
  const files = await project.tree.files();
  const found = new Map<string, readonly string[]>();
  for (const name of project.config.emit) {
    const protocol = protocols.find((it) => emitters[it] === name);
    const folder = project.config.folderOf(name);
    const inFolder = (file: string): boolean => folder !== undefined && isWithin(file, folder);
    found.set(name, protocol ? await committedOutput(project, protocol) : files.filter(inFolder));
  }
  return found;
}

export async function emitted(tree: Tree, path: string): Promise<string[]> {
  return [...(await committedByEmitter(await readProject(tree, await entryOf(tree, path)))).values()].flat();
}

export async function emit(request: SourceRequest, wanted: readonly string[] | undefined): Promise<Emission> {
  const project = await projectAt(request);
  const { config, entry } = project;
  const targets = wanted
    ? project.possible.filter((protocol) => wanted.includes(protocol))
    : project.protocols;
  const runsAll = !wanted || everything.every((target) => wanted.includes(target));
  // With emitters of its own and no target named, a project gets those and no others.
  const implied = !wanted && config.emit.length > 0 ? [] : targets.map((protocol) => emitters[protocol]);
  let names = [...new Set([...(runsAll ? config.emit : []), ...implied])];
  if (request.isCommittedOnly) {
    const committed = await committedByEmitter(project);
    names = names.filter((name) => committed.get(name)?.length);
  }
  if (names.length === 0 && !wanted && !request.isCommittedOnly) {
    const cure = "List one under `emit` in tspconfig.yaml, or import a library such as @typespec/http.";
    throw new StewardError(`No emitter has anything to write. ${cure}`, { file: entry });
  }
  if (names.length === 0) return { files: [], targets };

  const isConfigured = config.files.length > 0 && !request.output.isStated;
  const output = isConfigured ? undefined : request.output.folder;
  const compilation = await compile(project, {
    host: request.host,
    emit: names,
    output,
    workTree: request.workTree,
  });
  passOn(compilation, entry, request);
  const outside = [...compilation.files.keys()].find((file) => isConfigured && leavesRoot(file));
  if (outside !== undefined) {
    const cure = "Correct its output folder, or name one with --output.";
    throw new StewardError(`\`${outside}\` is outside the repository. ${cure}`, {
      file: config.files[0] ?? entry,
    });
  }
  const earlier = targets.filter((protocol) => isConfigured && names.includes(emitters[protocol]));
  const left = await Promise.all(earlier.map((protocol) => committedOutput(project, protocol)));
  return {
    files: [...compilation.files].map(([path, content]) => ({ path, content })),
    stale: [...new Set([...compilation.removed, ...left.flat()])].filter(
      (file) => !compilation.files.has(file),
    ),
    targets,
  };
}

export function passOn({ diagnostics }: Compilation, entry: string, { warn }: SourceRequest): void {
  for (const { code, severity, message, file = entry, line = 1, column } of diagnostics) {
    if (severity === "error")
      throw new SchemaError(`${message} (${code}, with \`warn-as-error\`)`, { file, line });
    warn({ file, line, column }, `${message} (${code})`);
  }
}
