import { lifecycleOn } from "../../catalog/catalog.ts";
import type { ListedApi } from "../../catalog/find.ts";
import { isApiId, lineOfId, majorOf } from "../../model/api-id.ts";
import { coordinatesOf } from "../../model/coordinates.ts";
import { assumedLifecycle } from "../../model/lifecycle.ts";
import { folderOf } from "../../workspace/paths.ts";
import type { Package } from "../ecosystems/ecosystem.ts";
import { isVersion, majorOfVersion } from "../versions.ts";
import type { Listing } from "./listing.ts";

/** The latest stable version and the latest prerelease of each API. */
export function catalogListings(apis: readonly ListedApi[], today: string): Listing[] {
  return apis.flatMap((api) => {
    const { id, latest_stable, latest_prerelease, version } = api.entry;
    if (!isApiId(id)) return [];
    const versions = [...new Set([latest_stable, latest_prerelease, version])].filter(
      (each) => each !== undefined && isOfLine(each, lineOfId(id)),
    );
    return (versions.length > 0 ? versions : [undefined]).map((each) => listingAt(api, each, today));
  });
}

/** A line may start with 0.x versions. */
export function isOfLine(version: string, line: string): boolean {
  return isVersion(version) && [0, majorOf(line)].includes(majorOfVersion(version) ?? -1);
}

function listingAt(api: ListedApi, version: string | undefined, today: string): Listing {
  const { id, format, successor, sunset_date } = api.entry;
  const line = lineOfId(id);
  return {
    id,
    family: `${api.publisher.org}/${api.publisher.repo} ${folderOf(id)}`,
    line,
    format,
    version,
    lifecycle: lifecycleOn(today, api.entry) ?? assumedLifecycle(line),
    sunset: sunset_date,
    successor,
    packages: packagesOf(api, version ?? ""),
    contract: { kind: "git", api },
  };
}

function packagesOf({ entry, publisher }: ListedApi, version: string): Package[] {
  const { id } = entry;
  const { go, npm, maven, python } = coordinatesOf({ ...publisher, id });
  const goImport = `${folderOf(go.import)}/${lineOfId(id)}`;
  const named: Omit<Package, "version">[] = [
    { kind: "go", name: go.module, import: goImport, language: "go" },
    { kind: "npm", name: npm.package, import: npm.package, language: "typescript" },
    { kind: "maven", name: `${maven.group}:${maven.artifact}`, import: maven.package, language: "java" },
    {
      kind: "python",
      name: python.distribution.replace(/[-_.]+/g, "-"),
      import: python.import,
      language: "python",
    },
  ];
  return [...named.map((each) => ({ ...each, id, version })), ...protoPackage(id, version)];
}

export function protoPackage(id: string, version: string): Package[] {
  const name = id.slice(id.indexOf("/") + 1);
  const guess = name.replaceAll("/", ".").replaceAll("-", "_");
  return id.startsWith("proto/") ? [{ kind: "proto", name, import: guess, id, version }] : [];
}

/** The same listings under their URNs, for an `api.yaml` that is held against a catalog. */
export function underUrns(listings: readonly Listing[]): Listing[] {
  const urnOf = ({ contract, id }: Listing, version?: string): string =>
    contract?.kind === "git" ? coordinatesOf({ ...contract.api.publisher, id, version }).urn : id;
  const firsts = new Map(listings.toReversed().map((listing) => [listing.id, listing]));
  return listings.map((listing) => {
    const next = firsts.get(listing.successor ?? "");
    const successor = next ? urnOf(next, next.version) : listing.successor;
    const line = `v${majorOfVersion(listing.version)}`;
    return { ...listing, id: urnOf(listing, listing.version), family: urnOf(listing), line, successor };
  });
}
