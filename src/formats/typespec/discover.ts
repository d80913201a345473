import { folderOf, isWithin, treePath } from "../../workspace/paths.ts";
import type { Tree } from "../../workspace/tree.ts";
import type { ApiSource, DiscoveryRequest } from "../format.ts";
import { configName } from "./config.ts";
import { entryIn, reachOf } from "./imports.ts";
import { committedOutput, discovered, type Project, readProject } from "./project.ts";
import { scanTypeSpec } from "./scan.ts";

export async function discover(request: DiscoveryRequest): Promise<ApiSource[]> {
  const { tree, candidates, declared } = request;
  const wanted = new Set(candidates);
  const sources: ApiSource[] = [];
  // Whether a file is an entry depends on files that the user did not name.
  for (const entry of await entriesAmong(tree, [...(await tree.files()), ...candidates], declared)) {
    const listed = request.entryOf?.(entry);
    // Output that annotations shape says more than its source does, so it must be judged by itself.
    const output = listed?.annotations.length ? undefined : listed?.output;
    const project = { ...(await readProject(tree, entry)), output };
    const files = project.reach.files.filter((file) => isWithin(file, folderOf(entry)));
    if (!files.some((file) => wanted.has(file))) continue;
    const source = await describe(project, files, request);
    discovered.set(source, project);
    sources.push(source);
  }
  return sources;
}

/** A folder's main file where it is configured or marks something to emit; else a marked file that none imports. */
async function entriesAmong(tree: Tree, all: string[], declared: ReadonlySet<string>): Promise<string[]> {
  const files = [...new Set(all.filter((file) => /\.tsp$/i.test(file)))].sort();
  const configured = new Set(declared);
  const mains = new Set<string>();
  for (const folder of new Set(files.map(folderOf))) mains.add(await entryIn(tree, folder));
  for (const file of all) {
    if (file === treePath(folderOf(file), configName)) configured.add(await entryIn(tree, folderOf(file)));
  }
  const reaches = new Map<string, Set<string>>();
  for (const file of files) {
    const isMarked = (await tree.scan(file, scanTypeSpec))?.isMarked;
    if (!isMarked && !mains.has(file) && !configured.has(file)) continue;
    const reach = await reachOf(tree, file);
    if (configured.has(file) || reach.facts.some((facts) => facts.isMarked))
      reaches.set(file, new Set(reach.files));
  }
  const rank = (file: string): number => (configured.has(file) ? 2 : Number(mains.has(file)));
  const isPartOf = (file: string, other: string): boolean => {
    if (other === file || !reaches.get(other)?.has(file)) return false;
    const isMutual = reaches.get(file)?.has(other);
    return rank(other) === rank(file) ? !isMutual || other < file : rank(other) > rank(file);
  };
  const roots = [...reaches.keys()];
  return roots.filter((file) => configured.has(file) || !roots.some((other) => isPartOf(file, other)));
}

async function describe(project: Project, files: string[], request: DiscoveryRequest): Promise<ApiSource> {
  const { tree, entry, config, reach } = project;
  const [committed, outputs] = [[] as string[], [] as string[]];
  for (const protocol of project.protocols) {
    for (const file of await committedOutput(project, protocol)) {
      committed.push(file);
      if (!request.hasId?.(protocol, file)) outputs.push(file);
    }
  }
  return {
    tree,
    path: entry,
    files,
    reaches: reach.files.filter((file) => !files.includes(file)).sort(),
    toolFiles: [...config.files, ...committed],
    outputs,
    name: reach.facts.find((facts) => facts.namespace)?.namespace,
  };
}
