import type { CatalogEntry } from "../../catalog/catalog.ts";
import { detailsOf, listingsOf } from "../../catalog/details.ts";
import { type FoundCatalog, type ListedApi, localApis } from "../../catalog/find.ts";
import { entryOfId, explainGoPath, releaseDetails } from "../../catalog/inspect.ts";
import { type Search, searchApis } from "../../catalog/search.ts";
import { type Publisher, repositoryAddress, sourceRepoOf } from "../../model/coordinates.ts";
import { StewardError } from "../../model/errors.ts";
import { isStableOnV0, type Lifecycle } from "../../model/lifecycle.ts";
import { didYouMean } from "../../model/suggest.ts";
import { remoteRepository } from "../../workspace/remote.ts";
import { readTags } from "../../workspace/tags.ts";
import { printAnswer } from "../answer.ts";
import { type CatalogOptions, type Context, loadCatalog, openContext } from "./context.ts";
import { detailLines, goPathLines, searchLines } from "./text.ts";

type Options = CatalogOptions & { sourceRepo?: string; lifecycle?: Lifecycle };

export async function search(
  words: string[],
  options: CatalogOptions & Search & { tag?: string[] },
): Promise<void> {
  const context = await openContext(options);
  const found = await loadCatalog(context, options);
  const apis = searchApis(
    found.apis,
    { ...options, text: words.join(" "), tags: options.tag },
    context.today,
  ).map(({ entry, publisher, source }) => ({
    ...detailsOf(entry, publisher, context.today),
    listedIn: source,
  }));
  const lines = options.quiet ? apis.map(({ id }) => id) : searchLines(apis, found.apis.length);
  const known = (field: "format" | "domain"): string[] =>
    found.apis.flatMap(({ entry }) => entry[field] ?? []);
  const unknown = (["format", "domain"] as const).flatMap((field) => {
    const wanted = options[field];
    if (wanted === undefined || known(field).some((name) => name.toLowerCase() === wanted.toLowerCase()))
      return [];
    return `No API has the ${field} "${wanted}".${didYouMean(wanted, new Set(known(field)))}`;
  });
  answer(options, { ...found, warnings: [...found.warnings, ...unknown] }, { apis }, lines);
}

export async function show(name: string, options: Options): Promise<void> {
  const context = await openContext(options);
  const found = await loadCatalog(context, options);
  const [{ entry, publisher, source }, ...others] = listingsOf(found, idOf(name), context.today);
  const api = { ...detailsOf(entry, withSourceRepo(publisher, options), context.today), listedIn: source };
  const twins = others.map(
    (other) => `${sourceRepoOf(other.publisher)} publishes this id too. See it with --catalog.`,
  );
  answer(options, { ...found, warnings: [...found.warnings, ...twins] }, { api }, detailLines(api));
}

export async function inspectIdentity(name: string, options: Options): Promise<void> {
  const { entry, publisher, today, found } = await identify(name, options);
  const { lifecycle } = options;
  if (isStableOnV0(lifecycle, entry.api_line))
    throw new StewardError("A v0 line is never stable. Move the API to v1 first.");
  const api = detailsOf(
    lifecycle ? { ...entry, lifecycle, sunset_date: undefined } : entry,
    publisher,
    today,
  );
  answer(options, found, { api }, detailLines(api));
}

export async function inspectRelease(name: string, options: Options): Promise<void> {
  const [, id, version] = /^(.+)@([^@]+)$/.exec(name) ?? [];
  if (!id || !version) throw new StewardError("Name a version too, as in proto/payments/ledger/v1@v1.2.3.");
  const { entry, publisher, today, found, site, apx } = await identify(id, options);
  const { git } = site.workspace;
  const { apxTagFormat } = await import("../../check/tag-format.ts");
  const scheme = { ...entry, tag_format: entry.tag_format ?? apxTagFormat({ apx: { values: apx } }) };
  const release = releaseDetails(scheme, version, git ? await readTags(git) : []);
  const current = detailsOf(entry, publisher, today);
  const { coordinates } = detailsOf({ ...entry, version: release.version }, publisher, today);
  const api = { ...current, coordinates };
  answer(options, found, { api, release }, detailLines(api, release));
}

export async function goPath(name: string, options: Options): Promise<void> {
  const { entry, publisher, found } = await identify(name, options);
  const explained = explainGoPath(entry, publisher);
  answer(options, found, explained, goPathLines(explained));
}

/** An id needs no catalog, so none is fetched unless it is named. */
async function identify(
  name: string,
  options: Options,
): Promise<Context & { entry: CatalogEntry; publisher: Publisher; found?: FoundCatalog }> {
  const id = idOf(name);
  const context = await openContext(options);
  const found = options.catalog === undefined ? undefined : await loadCatalog(context, options);
  const apis: ListedApi[] = found?.apis ?? (await localApis(context.query));
  const listed = apis.find(({ entry }) => entry.id === id);
  const entry = listed?.entry ?? entryOfId(id);
  const publisher = withSourceRepo(
    listed?.publisher.org ? listed.publisher : await ownPublisher(context),
    options,
  );
  if (!publisher.org) {
    throw new StewardError(
      "No apx.yaml or git remote says where it is published. Give --source-repo github.com/<org>/<repo>.",
    );
  }
  return { ...context, entry, publisher, found };
}

async function ownPublisher({ apx, site }: Context): Promise<Publisher> {
  const remote = apx.org && apx.repo ? undefined : await remoteRepository(site.workspace.git);
  return {
    org: apx.org ?? remote?.org ?? "",
    repo: apx.repo ?? remote?.repo ?? "",
    importRoot: apx.import_root,
    sourceRepo: apx.source?.repo ?? (apx.org ? undefined : remote?.address),
  };
}

function withSourceRepo(publisher: Publisher, { sourceRepo }: Options): Publisher {
  if (sourceRepo === undefined) return publisher;
  const address = repositoryAddress(sourceRepo).replace(/^(?=[\w-]+\/[^/]+$)/, "github.com/");
  const [, org, repo] = /^[\w.:-]+\/(?:[\w.-]+\/)*([\w.-]+)\/([\w.-]+)$/.exec(address) ?? [];
  if (!org || !repo)
    throw new StewardError("--source-repo must name a repository, as in github.com/acme/apis.");
  return { ...publisher, org: publisher.org || org, repo, sourceRepo: address };
}

/** A shell completes an id as the folder that it also is. */
function idOf(name: string): string {
  return name
    .trim()
    .replaceAll("\\", "/")
    .replace(/^\.\/|\/+$/g, "");
}

function answer(options: Options, found: FoundCatalog | undefined, json: object, lines: string[]): void {
  const catalog = found && { state: found.state, foundBy: found.foundBy, sources: found.sources };
  const sources = options.verbose ? (found?.sources ?? []) : [];
  const origins = sources.map(
    ({ name, state, fetchedAt }) => `Catalog: ${name} (${state}${fetchedAt ? `, of ${fetchedAt}` : ""})`,
  );
  printAnswer(options, {
    json: { ...json, catalog },
    lines: [...lines, ...origins],
    warnings: found?.warnings,
  });
}
