import fs from "node:fs";
import path from "node:path";
import { type Run, startRun } from "../../check/start.ts";
import { isApiId, lineOfId } from "../../model/api-id.ts";
import { StewardError } from "../../model/errors.ts";
import { firstOf } from "../../model/words.ts";
import { FolderTree } from "../../workspace/folder-tree.ts";
import type { Host } from "../../workspace/host.ts";
import { openWorkspace, realLocation } from "../../workspace/workspace.ts";
import { type Catalog, type CatalogEntry, defaultCatalogFile } from "../catalog.ts";
import { planCatalogFile } from "../file.ts";
import {
  type CatalogApi,
  generateCatalog,
  type GeneratedCatalog,
  type GenerateRequest,
} from "../generate.ts";
import { parseCatalog } from "../parse.ts";

export interface SourceRequest extends Omit<GenerateRequest, "output" | "prune"> {
  /** A catalog file, from `cwd`, to show as it is. By default the catalog is made anew from the tags. */
  catalog?: string;
  /** The catalog to show, where the caller has just made it. */
  generated?: GeneratedCatalog;
}

/** The catalog that a site shows. */
export interface Source extends Pick<GeneratedCatalog, "catalog" | "apis" | "warnings" | "run"> {
  /** Of its `catalog.yaml`. */
  text: string;
}

export async function readSource(request: SourceRequest, host: Host): Promise<Source> {
  if (request.generated) return fromTags(request.generated);
  const { cwd, org, repo, head, configFile, settingsFile } = request;
  const git = fs.existsSync(cwd) && openWorkspace(cwd, host.env).git;
  if (!git || request.catalog !== undefined) return fromFile(request, host);
  // With no remote, the tags at hand are all that there is to show.
  const tags = request.tags ?? ((await git.run(["remote"])) === "" ? "at-hand" : "fetch");
  return fromTags(await generateCatalog({ cwd, org, repo, head, configFile, settingsFile, tags }, host));
}

async function fromTags(generated: GeneratedCatalog): Promise<Source> {
  const { text } = await planCatalogFile(generated);
  const unreleased = firstOf(generated.unreleased, 3, ({ entry }) => entry.id);
  const more = unreleased === "" ? [] : [`Not on the site, for want of a release tag: ${unreleased}.`];
  return { ...generated, text, warnings: [...generated.warnings, ...more] };
}

async function fromFile(request: SourceRequest, host: Host): Promise<Source> {
  const { cwd, head, configFile, settingsFile, catalog: file = defaultCatalogFile } = request;
  const run = await startRun({ command: "diff", cwd, head, configFile, settingsFile }, host);
  const absolute = realLocation(path.resolve(cwd, file));
  const text = await new FolderTree(path.dirname(absolute)).text(path.basename(absolute));
  if (text === undefined) {
    throw new StewardError(
      "No such file. Run this in a git repository with release tags, or name a catalog file with --catalog.",
      { file },
    );
  }
  const listed = await parseCatalog(file, text);
  const catalog: Catalog = { ...listed, org: request.org ?? listed.org, repo: request.repo ?? listed.repo };
  const entries = [...new Map(catalog.modules.map((entry) => [entry.id, entry])).values()];
  const apis = await Promise.all(entries.map((entry) => withReleases(run, entry)));
  const warnings =
    entries.length < catalog.modules.length
      ? [`${file} lists an API twice, and the last entry is shown.`]
      : [];
  return { catalog, apis, text, warnings, run };
}

async function withReleases(run: Run, entry: CatalogEntry): Promise<CatalogApi> {
  const { id, origin, tag_format: format } = entry;
  const index = await run.releases();
  const tagged = origin || !isApiId(id) ? [] : index.releasesOf({ id, line: lineOfId(id), format });
  const releases = [...new Map(tagged.map((release) => [release.version, release])).values()];
  return { entry, releases };
}
