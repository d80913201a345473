import type { Project } from "../../idl/project.ts";
import { banner } from "../../idl/target.ts";
import { targetsNamed } from "../../idl/targets/registry.ts";
import { importedFile } from "../../idl/typemux/names.ts";
import { isLine } from "../../model/api-id.ts";
import { treePath } from "../../workspace/paths.ts";
import type { Tree } from "../../workspace/tree.ts";
import type { ApiSource, DiscoveryRequest } from "../format.ts";
import { configurationOf } from "./configuration.ts";

function outline(text: string): { imports: string[]; namespace?: string } {
  const code = text.replace(/("(?:[^"\\\n]|\\.)*")|\/\/.*/g, "$1");
  return {
    imports: Array.from(code.matchAll(/\bimport\s*"([^"\n]*)"/g), ([, target]) => target as string),
    namespace: /^[ \t]*namespace[ \t]+([\w.]+)/m.exec(code)?.[1],
  };
}

async function importsOf(tree: Tree, root: string): Promise<Set<string>> {
  const exists = async (file: string): Promise<boolean> => (await tree.scan(file, outline)) !== undefined;
  const found = new Set<string>();
  const follow = async (file: string): Promise<void> => {
    for (const target of (await tree.scan(file, outline))?.imports ?? [])
      found.add(await importedFile(target, { file, root }, exists));
  };
  await follow(root);
  for (const file of found) await follow(file);
  return found;
}

const firstLine = (text: string): string => structuredClone(/^.*/.exec(text)?.[0] ?? "");

/** The committed contracts that bear a source's banner. The drift check keeps them true to it. */
async function outputsOf(
  { tree, hasId }: DiscoveryRequest,
  source: string,
  folder: string | undefined,
  project: Project | undefined,
): Promise<string[]> {
  if (folder === undefined) return [];
  const outputs: string[] = [];
  const named = namedOutputs(project, folder);
  for (const file of new Set([...(await tree.filesIn(folder)), ...named.keys()])) {
    const format = /\.(proto|graphql)$/.exec(file)?.[1] ?? "openapi";
    const line = hasId?.(format, file) ? undefined : await tree.scan(file, firstLine);
    // JSON has no place for a banner.
    const isJson = named.get(file) === "openapi" && /\.json$/i.test(file);
    if (line !== undefined && (isJson || line.endsWith(banner(source)))) outputs.push(file);
  }
  return outputs;
}

/** The files that a configuration names, each with its target. They may lie in a folder of their own. */
function namedOutputs(project: Project | undefined, folder: string): Map<string, string> {
  return new Map(
    targetsNamed(project?.to ?? []).flatMap(({ name }) => {
      const filename = project?.options?.[name]?.filename;
      return filename === undefined ? [] : [[treePath(folder, filename), name] as const];
    }),
  );
}

/** Each file that no other imports is an API. Of files that import each other one is, so that the cycle is reported. */
export async function discover(request: DiscoveryRequest): Promise<ApiSource[]> {
  const { tree, candidates, declared } = request;
  const reach = new Map<string, Set<string>>();
  for (const file of candidates) reach.set(file, await importsOf(tree, file));
  const apis: ApiSource[] = [];
  for (const [path, reaches] of reach) {
    const isPart = [...reach].some(([other, its]) => its.has(path) && (!reaches.has(other) || other < path));
    const { file, project } = await configurationOf(tree, path);
    if (isPart && !declared.has(path) && !project) continue;
    const name = (await tree.scan(path, outline))?.namespace;
    const listed = request.entryOf?.(path);
    // The configuration's annotations are those that are compared, so output that others shape is judged by itself.
    const entry = project && listed?.annotations.length ? undefined : listed;
    const annotations = project?.annotations ?? entry?.annotations ?? [];
    const toolFile = file ?? (annotations.length > 0 ? entry?.listedIn : undefined);
    apis.push({
      tree,
      path,
      files: [path],
      reaches: [...[...reaches].filter((other) => other !== path), ...annotations].sort(),
      toolFiles: toolFile === undefined ? [] : [toolFile],
      annotations: entry?.annotations,
      outputs: await outputsOf(request, path, project?.output ?? entry?.output, project),
      name,
      line: name?.split(".").findLast(isLine),
    });
  }
  return apis;
}
