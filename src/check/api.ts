import type { ApiSource, Format } from "../formats/format.ts";
import { layoutOf, lineInPath, lineOfId } from "../model/api-id.ts";
import type { Config } from "../workspace/config/config.ts";
import type { ApiEntry } from "../workspace/config/settings-schema.ts";
import { isWithin, treePath } from "../workspace/paths.ts";

/** One API in one tree. */
export interface Api {
  format: Format;
  id?: string;
  path: string;
  line?: string;
  /** More than one where an id names a folder with several root files. */
  sources: ApiSource[];
}

/** Gives each source its id, and joins those that share one. */
export function groupSources(format: Format, sources: readonly ApiSource[], config: Config): Api[] {
  const entries = (config.settings.values.apis ?? []).filter((entry) =>
    entry.id?.startsWith(`${format.name}/`),
  );
  const apis = new Map<string, Api>();
  for (const source of sources) {
    const [entry] = nearestFirst(entries.filter((candidate) => covers(candidate, [source])));
    const layout = layoutOf(format.name, source.path);
    const id = entry?.id ?? layout?.id;
    const entryPath = entry && treePath(entry.path ?? "");
    const path =
      entryPath !== undefined && isWithin(source.path, entryPath)
        ? entryPath
        : (layout?.folder ?? source.path);
    const line = id === undefined ? (source.line ?? lineInPath(path)) : lineOfId(id);
    const api = apis.get(path) ?? { format, id, path, line, sources: [] };
    api.sources.push(source);
    apis.set(path, api);
  }
  return [...apis.values()];
}

/** Whether a file of that format would get an id, from the settings or from the standard layout. */
export function hasId(format: string, file: string, config: Config): boolean {
  const names = ({ id, path }: ApiEntry): boolean =>
    id?.startsWith(`${format}/`) === true && path !== undefined && isWithin(file, treePath(path));
  return layoutOf(format, file) !== undefined || (config.settings.values.apis ?? []).some(names);
}

/** What the settings say of an API. An entry for the API itself wins over one for a folder above it. */
export function entryOf(api: Pick<Api, "id" | "sources">, config: Config): ApiEntry {
  const entries = (config.settings.values.apis ?? []).filter((entry) =>
    entry.id === undefined ? covers(entry, api.sources) : entry.id === api.id,
  );
  return Object.assign({}, ...nearestFirst(entries).reverse()) as ApiEntry;
}

export function covers({ path }: ApiEntry, sources: readonly ApiSource[]): boolean {
  if (path === undefined) return false;
  const named = treePath(path);
  return sources.some((source) => isWithin(source.path, named) || source.files.includes(named));
}

function nearestFirst(entries: ApiEntry[]): ApiEntry[] {
  const depth = (entry: ApiEntry): number => entry.path?.length ?? Number.MAX_SAFE_INTEGER;
  return entries.sort((a, b) => depth(b) - depth(a));
}

/** An API, which may be known by its tags alone. */
export type KnownApi = Pick<Api, "id" | "line" | "sources">;
