import { cycles, isBefore, isEnding, type Lifecycle } from "../../model/lifecycle.ts";
import type { Contract, Site, SiteApi, SiteRelease } from "./model.ts";
import { publishes } from "./packages.ts";
import { repositoryRef } from "./places.ts";

type Version = Pick<SiteRelease, "version" | "lifecycle" | "contract">;

/** One entry for each version, so that a consumer finds the one that it has pinned. */
export function repositoryIndex(site: Site): string {
  const entries = [...site.apis.values()].flatMap((api) =>
    api.coordinates ? versionsOf(api).map((version) => JSON.stringify(entryOf(site, api, version))) : [],
  );
  return `{"apis": [\n${entries.join(",\n")}\n]}\n`;
}

function versionsOf({ entry: { version }, releases, lifecycle, contract }: SiteApi): Version[] {
  const isUntagged = version !== undefined && !releases.some((release) => release.version === version);
  return isUntagged ? [...releases, { version, lifecycle, contract }] : releases;
}

function urnOf(api: SiteApi | undefined, version = api?.entry.version): string | undefined {
  return api?.coordinates && version && `${api.coordinates.urn}:${version.slice(1)}`;
}

function entryOf(site: Site, api: SiteApi, release: Version): object {
  const lifecycle = lifecycleOf(api, release);
  return {
    urn: urnOf(api, release.version),
    id: api.entry.id,
    cycle: cycles[lifecycle],
    deprecationNotice: isEnding(lifecycle) ? noticeOf(site, api) : undefined,
    contract: contractOf(release.contract),
    artifacts: artifactsOf(site, api, release.version.slice(1)),
  };
}

/** An ending covers the whole line. Otherwise a version keeps its own state, up to the line's. */
function lifecycleOf({ lifecycle, entry }: SiteApi, release: Version): Lifecycle {
  const followsLine = isEnding(lifecycle) || release.version === entry.version;
  return followsLine || isBefore(lifecycle, release.lifecycle) ? lifecycle : release.lifecycle;
}

function noticeOf(site: Site, { lifecycle, entry: { id, successor, sunset_date } }: SiteApi): object {
  const sentences = [
    `${id} is ${lifecycle === "sunset" ? "switched off" : "deprecated"}.`,
    sunset_date && `Its sunset date is ${sunset_date}.`,
    successor && `Move to ${successor}.`,
  ];
  const urn = urnOf(site.apis.get(successor ?? ""));
  return {
    note: sentences.filter(Boolean).join(" "),
    eliminationDate: sunset_date,
    successor: urn && { urn },
  };
}

function contractOf(contract: Contract | undefined): object | undefined {
  const files = contract?.files.map((file) => repositoryRef(contract, file)) ?? [];
  if (!contract?.files[0]?.isOwn) return undefined;
  return { $ref: files[0], files: files.length > 1 ? files : undefined };
}

function artifactsOf(site: Site, { coordinates }: SiteApi, version: string): object | undefined {
  if (!coordinates) return undefined;
  const { maven, npm } = coordinates;
  const [scope, name] = npm.package.slice(1).split("/");
  const jar = { groupId: maven.group, artifactId: maven.artifact, version };
  return {
    maven: publishes(site, "java") ? [{ language: "java", framework: "any", dependency: jar }] : undefined,
    npm: publishes(site, "typescript")
      ? [{ language: "type-script", dependency: { groupId: scope, artifactId: name, version } }]
      : undefined,
  };
}
