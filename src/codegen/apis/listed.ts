import { fetchContract, sourcesIn } from "../../consumer/impact/contracts.ts";
import { parseUrn } from "../../consumer/pins/urn.ts";
import type { ContractSource, Listing } from "../../consumer/upstream/listing.ts";
import { formats } from "../../formats/registry.ts";
import { StewardError } from "../../model/errors.ts";
import { folderOf } from "../../workspace/paths.ts";
import { type Contract, namesOf } from "./api.ts";
import type { Upstream } from "./upstream.ts";

/** An API Repository's entry. Its code takes the names of the artifacts that it lists, and else those of its URN. */
export async function listedContract(
  upstream: Upstream,
  listing: Listing,
  source: ContractSource,
): Promise<Contract> {
  const urn = parseUrn(listing.id);
  const format = formats.find(({ name }) => name === listing.format);
  if (!urn || !format) throw new StewardError(`Its type, ${listing.format}, is no schema format.`);
  const found = await fetchContract(upstream.consumer, source, listing.version ?? "");

  const { groupId, apiId } = urn;
  const org = /^com\.(.+)\.apis$/.exec(groupId)?.[1]?.replaceAll(".", "-") ?? groupId.split(".").at(-1) ?? "";
  const id = listing.packages.find((each) => each.id)?.id ?? `${format.name}/${apiId}/${listing.line}`;
  const named = (kind: string): string | undefined =>
    listing.packages.find((each) => each.kind === kind)?.name;
  const coordinates = namesOf({ org, repo: "apis" }, id);
  const { go, npm, python, maven } = coordinates;
  const module = named("go") ?? go.module;
  const isOurs = groupId === maven.group;
  const [group = groupId, artifact = isOurs ? maven.artifact : apiId] = named("maven")?.split(":") ?? [];
  return {
    ...{ id, format: format.name, origin: "pin", version: listing.version, path: found.path },
    sources: await sourcesIn(format, found),
    coordinates: {
      ...coordinates,
      go: { module, import: folderOf(go.import) === go.module ? `${module}/${listing.line}` : module },
      npm: { package: named("npm") ?? npm.package },
      python: { ...python, distribution: named("python") ?? python.distribution },
      maven: {
        group,
        artifact,
        package: group.replaceAll("-", "_") + maven.package.slice(maven.group.length),
      },
    },
    ownerOf: async () => undefined,
  };
}
