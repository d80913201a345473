import type { ApiSource, Format, GeneratedEntry } from "../formats/format.ts";
import { type Config, spectralRulesetOf } from "../workspace/config/config.ts";
import { folderOf, isWithin, treePath } from "../workspace/paths.ts";
import { type Api, groupSources, hasId } from "./api.ts";
import { candidateFilter } from "./candidates.ts";
import type { Run, Side } from "./start.ts";
import type { Target } from "./targets.ts";

interface Search {
  side: Side;
  targets: readonly Target[];
  isCandidate(file: string): boolean;
  /** Files outside the targets, from or to which an API may have moved. */
  also?: readonly string[];
  /** Files that must be read as a format, however they look. */
  declared?: ReadonlyMap<string, Format>;
}

export async function findApis(run: Run, search: Search): Promise<Api[]> {
  const { tree, config } = search.side;
  const declared = new Map([...(await declaredFiles(run, search)), ...(search.declared ?? [])]);
  const inScope = await Promise.all(
    search.targets.map(({ scope, named }) =>
      named?.kind === "file" && scope === named.path ? [] : tree.files(scope),
    ),
  );
  const namedFiles = search.targets.flatMap(({ named }) => (named?.kind === "file" ? [named.path] : []));
  const present = await Promise.all(
    namedFiles.map(async (file) => ((await tree.kindOf(file)) ? [file] : [])),
  );
  const files = new Set([...inScope.flat(), ...present.flat(), ...(search.also ?? []), ...declared.keys()]);

  const found = new Map<Format, ApiSource[]>();
  for (const format of run.formats) {
    const own = new Set([...declared].filter(([, as]) => as === format).map(([file]) => file));
    const candidates = [...files]
      .filter((file) =>
        declared.has(file) ? own.has(file) : format.claims(file) && search.isCandidate(file),
      )
      .sort();
    if (candidates.length === 0) continue;
    const sources = await format.discover({
      tree,
      candidates,
      declared: own,
      folder: importRoot(run, search),
      spectralRuleset: spectralRulesetOf(config),
      hasId: (name, file) => hasId(name, file, config),
      entryOf: (source) => generatedFrom(source, config),
    });
    // A file that an earlier format has, as a root or by reference, is no API of a later one.
    for (const file of sources.flatMap((source) => source.files)) files.delete(file);
    for (const file of sources.flatMap(({ reaches, outputs = [] }) => [...reaches, ...outputs])) {
      if (!declared.has(file)) files.delete(file);
    }
    found.set(format, sources);
  }
  return [...found].flatMap(([format, sources]) => groupSources(format, sources, config));
}

function generatedFrom(source: string, { settings }: Config): GeneratedEntry | undefined {
  const entry = settings.values.generated?.find((it) =>
    [source, folderOf(source)].includes(treePath(it.source)),
  );
  if (!entry) return undefined;
  const annotations = (entry.annotations ?? []).map((file) => treePath(file));
  return { listedIn: settings.file, output: treePath(entry.output), annotations };
}

function importRoot(run: Run, { targets }: Search): string {
  const [only] = targets;
  return targets.length === 1 && only?.named?.kind === "folder" ? only.named.path : run.configLocation.folder;
}

/** Files whose format the user has stated: by `--format`, or by an id in the settings. */
async function declaredFiles(run: Run, { side, targets }: Search): Promise<[string, Format][]> {
  const [chosen] = run.request.format === undefined ? [] : run.formats;
  const byFlag = targets.map(({ named, readAs }) => ({
    file: named?.kind === "file" ? named.path : "",
    format: chosen ?? readAs,
  }));
  const byEntry = (side.config.settings.values.apis ?? [])
    .map(({ id, path = "" }) => ({
      file: treePath(path),
      format: run.formats.find(({ name }) => id?.startsWith(`${name}/`)),
    }))
    .filter(({ file }) => targets.some(({ scope }) => isWithin(file, scope)));
  const declared: [string, Format][] = [];
  for (const { file, format } of [...byEntry, ...byFlag]) {
    if (file && format && (await side.tree.kindOf(file)) === "file") declared.push([file, format]);
  }
  return declared;
}

/**
 * Finds the APIs again where a root file that is an API on the other side is still there but unrecognised:
 * it is broken, or the change has given it its first user, and it must not pass for deleted or new.
 */
export async function withBrokenApis(
  run: Run,
  search: Search,
  found: Api[],
  others: readonly Api[],
  pathHere = (path: string): string => path,
): Promise<Api[]> {
  const own = new Set(found.flatMap((api) => api.sources).flatMap(({ files }) => files));
  const reached = new Set(found.flatMap((api) => api.sources).flatMap(({ reaches }) => reaches));
  const isKnown = (path: string, { hasWholeParts }: Format): boolean =>
    own.has(path) || (reached.has(path) && !(hasWholeParts && search.side === run.head));
  const strays = others.flatMap(({ format, sources }) =>
    sources
      .filter(({ path, files }) => files.includes(path) && !isKnown(pathHere(path), format))
      .map(({ path }) => ({ path: pathHere(path), format })),
  );
  // A contract that becomes generated, or stops being so, is compared with what it was.
  const outputs = new Set(found.flatMap((api) => api.sources).flatMap((source) => source.outputs ?? []));
  for (const { format, sources } of others) {
    const files = sources.flatMap((source) => source.files).map((file) => pathHere(file));
    strays.push(...files.filter((file) => outputs.has(file)).map((path) => ({ path, format })));
  }
  const kinds = await Promise.all(
    strays.map(({ path }) => search.side.tree.kindOf(path).catch(() => "file")),
  );
  const broken = strays.filter((_, index) => kinds[index] === "file");
  if (broken.length === 0) return found;
  return findApis(run, { ...search, declared: new Map(broken.map(({ path, format }) => [path, format])) });
}

export async function selectedApis(run: Run, side: Side, targets: readonly Target[]): Promise<Api[]> {
  const isCandidate = await candidateFilter(side.config, [side.config], targets);
  const apis = await findApis(run, { side, targets, isCandidate });
  return apis.filter((api) => targets.some((target) => target.selects(api)));
}
