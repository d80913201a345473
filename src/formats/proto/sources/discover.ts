import { groupBy } from "../../../model/memo.ts";
import { folderOf } from "../../../workspace/paths.ts";
import type { ApiSource, DiscoveryRequest } from "../../format.ts";
import { isGoogleImport } from "./imports.ts";
import { outsideImports, sourcesOf, type Unit } from "./sources.ts";

const lineFolder = /^(?:.*\/)?proto\/(?:[^/]+\/){1,2}v\d+(?:(?:alpha|beta)\d*)?(?=\/)/;
const versionSuffix = /(?:^|\.)(v\d+(?:(?:p\d+)?(?:alpha|beta)\d*|test\w*)?)$/;

export function lineOf(packageName: string): string | undefined {
  return versionSuffix.exec(packageName)?.[1];
}

export async function discover(request: DiscoveryRequest, files: readonly string[]): Promise<ApiSource[]> {
  const sources = await sourcesOf(request.tree, request.folder);
  const homes = await Promise.all(files.map((file) => sources.homeOf(file)));
  const included = files.filter((_, at) => !homes[at]?.excluded);
  const folders = groupBy(included, (file) => lineFolder.exec(file)?.[0] ?? folderOf(file));
  const apis: ApiSource[] = [];
  // Enough at a time to keep git busy, and few enough that their texts die young.
  for (const waiting = [...folders]; waiting.length > 0;) {
    const some = waiting.splice(0, 32).map(async ([path, own]) => describe(path, await sources.unitOf(own)));
    apis.push(...(await Promise.all(some)));
  }
  return apis;
}

function describe(path: string, unit: Unit): ApiSource {
  const files = unit.own.map((file) => file.path);
  const missing = outsideImports(unit)
    .filter(({ name }) => !isGoogleImport(name))
    .flatMap(({ file, name }) => unit.resolver.expected(name, file.path));
  const reaches = new Set([...[...unit.files.values()].map((file) => file.path), ...missing]);
  for (const file of files) reaches.delete(file);
  const packages = [...new Set(unit.own.map((file) => file.package))].filter(Boolean).sort();
  // Where the packages of one folder disagree, a beta must not lend its leniency to the others.
  const outermost = packages.filter((name) => !packages.some((other) => name.startsWith(`${other}.`)));
  const lines = new Set(outermost.map(lineOf));
  return {
    tree: unit.tree,
    path,
    files,
    reaches: [...reaches].sort(),
    toolFiles: unit.home.toolFiles,
    name: packages[0],
    line: lines.size === 1 ? [...lines][0] : undefined,
  };
}
