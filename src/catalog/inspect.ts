import parse from "semver/functions/parse.js";
import { familyOfId, isApiId, majorOf } from "../model/api-id.ts";
import { coordinatesOf, goModFileOf, partsOfId, type Publisher, sourceRepoOf } from "../model/coordinates.ts";
import { StewardError } from "../model/errors.ts";
import type { Lifecycle } from "../model/lifecycle.ts";
import { ReleaseIndex } from "../model/release-index.ts";
import { filledTag, rank, type Tag } from "../model/release.ts";
import { didYouMean } from "../model/suggest.ts";
import type { CatalogEntry } from "./catalog.ts";
import { listedFormats } from "./formats.ts";

/** All that an id says of itself. */
export function entryOfId(id: string): CatalogEntry {
  if (!isApiId(id)) {
    throw new StewardError(
      `"${id}" is no API id. Write <format>/<domain>/<name>/<line>, as in proto/payments/ledger/v1.`,
    );
  }
  const { format, domain, line } = partsOfId(id);
  if (!listedFormats.includes(format)) {
    throw new StewardError(
      `An id starts with its format: ${listedFormats.join(", ")}.${didYouMean(format, listedFormats)}`,
    );
  }
  return { id, format, domain, api_line: line, path: id };
}

export interface ReleaseDetails {
  version: string;
  /** Its tag's, or else what the version implies. */
  lifecycle: Lifecycle;
  /** Null where no tag of this clone is that release. */
  tag: string | null;
  date?: string;
  successor?: string;
  sunset?: string;
  /** The names that its tag may have. */
  tagNames: string[];
}

export function releaseDetails(
  entry: CatalogEntry,
  versionText: string,
  tags: readonly Tag[],
): ReleaseDetails {
  const { id, api_line: line, tag_format: format } = entry;
  const parsed = parse(versionText);
  if (!parsed)
    throw new StewardError(`"${versionText}" is no version. Write one as in v1.2.3 or v1.0.0-beta.1.`);
  const version = `v${parsed.version}`;
  const tagged = new ReleaseIndex(tags, [entry.format])
    .releasesOf({ id, line, format })
    .find((release) => release.version === version);
  if (!tagged && line !== undefined && majorOf(line) !== parsed.major) {
    throw new StewardError(
      `${version} cannot be a release of ${id}: the versions of ${line} start with v${majorOf(line)}.`,
    );
  }
  const implied = rank({ name: version, message: "" }, version)?.release;
  const { lifecycle = "stable", date, successor, sunset } = tagged ?? implied ?? {};
  return {
    version,
    lifecycle,
    tag: tagged?.tag ?? null,
    date,
    successor,
    sunset,
    tagNames: tagNamesOf(entry, version),
  };
}

function tagNamesOf({ id, tag_format }: CatalogEntry, version: string): string[] {
  if (tag_format) return [filledTag(tag_format, id, version)];
  return isApiId(id) ? [`${id}/${version}`, shortTag(id, version) ?? []].flat() : [version];
}

/** It leaves the line to the major version, which cannot say `v1beta1`. */
function shortTag(id: string, version: string): string | undefined {
  const { line } = partsOfId(id);
  return line === `v${majorOf(line)}` ? `${familyOfId(id)}/${version}` : undefined;
}

export interface GoPath {
  id: string;
  module: string;
  import: string;
  /** Where `go.mod` lies in the repository. */
  goMod?: string;
  /** How they follow from the id, a sentence for each step. */
  derivation: string[];
  usage: { require: string; import: string };
}

export function explainGoPath({ id, version: latest }: CatalogEntry, publisher: Publisher): GoPath {
  const { name, line } = partsOfId(entryOfId(id).id);
  const major = majorOf(line);
  const { go } = coordinatesOf({ ...publisher, id });
  const family = familyOfId(id);
  const version = latest ?? (major === 0 ? "v0.1.0" : `v${major}.0.0`);
  const tag = shortTag(id, version);
  const alias = `${name}${line}`
    .toLowerCase()
    .replace(/[^a-z0-9]/g, "")
    .replace(/^(?=\d)/, "api");
  const derivation = [
    publisher.importRoot
      ? `The root is \`import_root\`, ${publisher.importRoot}, which must lead Go to ${sourceRepoOf(publisher)}.`
      : `The root is the repository, ${sourceRepoOf(publisher)}.`,
    `The id without its line follows: ${family}.`,
    major > 1
      ? `From v2 on, Go wants the major version at the end of a module's path, so both paths end in /v${major}.`
      : `Go allows no version at the end of a v0 or v1 module's path, so only the import ends in /v${major}.`,
    tag
      ? `Go finds ${version} by the tag ${tag}.`
      : `Go's paths and tags know only the major version, so ${line} has the paths of v${major}, and no tag of its own.`,
  ];
  return {
    id,
    ...go,
    goMod: goModFileOf(id),
    derivation,
    usage: { require: `require ${go.module} ${version}`, import: `import ${alias} "${go.import}"` },
  };
}
