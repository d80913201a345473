import { type Api, entryOf } from "../../check/api.ts";
import type { Standing } from "../../check/standing.ts";
import { partsOfId } from "../../model/coordinates.ts";
import { type DerivedField, derivedMark, isDerived } from "../../model/derived.ts";
import { promiseOf } from "../../model/lifecycle.ts";
import { isPrerelease, lifecycleOfPrerelease, type Release } from "../../model/release.ts";
import type { Config } from "../../workspace/config/config.ts";
import { type CatalogEntry, productionUse } from "../catalog.ts";
import type { OwnersOf } from "./codeowners.ts";
import { describe } from "./describe.ts";
import type { Member } from "./members.ts";

export interface CatalogApi {
  entry: CatalogEntry;
  /** Oldest first, one for each version. The tags are in `entry.managed_repo`, where it has one. */
  releases: readonly Release[];
  /** As YYYY-MM-DD. */
  deprecatedOn?: string;
  /** Its schema at the head. Absent where that is deleted, or in another repository; see `entry.path`. */
  api?: Api;
}

export async function catalogApi(
  member: Member,
  standing: Standing,
  ownersOf: OwnersOf,
  config: Config,
): Promise<CatalogApi> {
  const { id, line, listed, provenance, api, atSource } = member;
  const { format, domain } = partsOfId(id);
  const path = (member.path ?? listed?.path ?? id) || ".";
  const versions = provenance?.version ? [provenance.version] : member.releases.map(({ version }) => version);
  const latest_stable = versions.findLast((version) => !isPrerelease(version));
  const latest_prerelease = versions.findLast(isPrerelease);
  const isGuess = standing.source === "assumed" && latest_prerelease !== undefined;
  const lifecycle = isGuess ? lifecycleOfPrerelease(latest_prerelease.split("-")[1]) : standing.lifecycle;
  const { successor, sunset } = standing;

  const marks = new Marks(listed);
  const description =
    marks.copied("description", provenance?.description) ??
    marks.curated("description", listed?.description) ??
    marks.copied("description", await ownDescription(member));
  const files = api?.sources.flatMap((source) => source.files) ?? [member.path ?? `${path}/`];
  const owners =
    marks.copied("owners", provenance?.owners) ??
    marks.curated("owners", listed?.owners) ??
    marks.copied("owners", provenance ? atSource?.owners : ownersOf(files));

  // What a tag says needs no mark: the tag is there for good.
  const settings = entryOf(member, config);
  const isTagged = (key: "successor" | "sunset"): boolean =>
    !settings[key] && member.releases.some((release) => release[key]);
  if (standing.source !== "tag" && !member.releases.some((release) => release.lifecycle === lifecycle))
    marks.copied("lifecycle", lifecycle);
  if (!isTagged("successor"))
    marks.copied(standing.isSuccessorInferred ? "inferred_successor" : "successor", successor);
  if (!isTagged("sunset")) marks.copied("sunset_date", sunset);

  const keywords = [listed?.tags, provenance?.tags, ...member.releases.map((release) => release.keywords)];
  const tags = [...new Set(keywords.flatMap((words) => words ?? []))];
  const entry: CatalogEntry = {
    id,
    format,
    domain,
    api_line: line,
    description,
    version: latest_stable ?? latest_prerelease,
    latest_stable,
    latest_prerelease,
    lifecycle,
    compatibility: promiseOf(lifecycle, line),
    production_use: productionUse(lifecycle, line),
    successor,
    sunset_date: sunset,
    path,
    tag_format: member.tagFormat,
    tags: tags.length > 0 ? tags : undefined,
    owners,
    resource_types: listed?.resource_types,
    origin: provenance?.origin,
    managed_repo: provenance?.managed_repo,
    upstream_repo: provenance?.upstream_repo,
    upstream_path: provenance?.upstream_path,
    import_mode: provenance?.import_mode,
    derived: marks.text(),
  };
  const releases = [...new Map(member.releases.map((release) => [release.version, release])).values()];
  return { entry, releases, deprecatedOn: standing.deprecatedOn, api };
}

/** Where the schema is deleted, what it last said stands. */
async function ownDescription({ api, atSource, provenance, listed }: Member): Promise<string | undefined> {
  if (api) return describe(api.format.name, api.sources);
  if (atSource) return atSource.description;
  return provenance && provenance.origin !== "sourced" ? undefined : listed?.description;
}

/** Tells what a person wrote in an entry from what was copied there, which must follow its source. */
class Marks {
  readonly #listed?: CatalogEntry;
  readonly #marks: string[] = [];

  constructor(listed: CatalogEntry | undefined) {
    this.#listed = listed;
  }

  /** The listed value, unless it is a copy. */
  curated<Value extends string | string[]>(field: DerivedField, value: Value | undefined): Value | undefined {
    const fields: DerivedField[] = field.endsWith("successor")
      ? ["successor", "inferred_successor"]
      : [field];
    return fields.some((name) => isDerived(this.#listed?.derived, name, value)) ? undefined : value;
  }

  /** Marks a value as a copy, unless a person had written the same. */
  copied<Value extends string | string[]>(field: DerivedField, value: Value | undefined): Value | undefined {
    if (value === undefined || value.length === 0) return undefined;
    const curated = this.curated(field, this.#listed?.[field === "inferred_successor" ? "successor" : field]);
    if (curated === undefined || String(curated) !== String(value))
      this.#marks.push(derivedMark(field, value));
    return value;
  }

  text(): string | undefined {
    return this.#marks.join(" ") || undefined;
  }
}
