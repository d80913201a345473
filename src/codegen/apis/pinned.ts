import type { Consumer } from "../../consumer/consumer.ts";
import { groupUses, type Pin } from "../../consumer/pins/pin.ts";
import { parseUrn } from "../../consumer/pins/urn.ts";
import type { Listing } from "../../consumer/upstream/listing.ts";
import { lookUp, type Wanted as Need } from "../../consumer/upstream/look-up.ts";
import { releaseName } from "../../consumer/upstream/release.ts";
import { partsOfId } from "../../model/coordinates.ts";
import { StewardError } from "../../model/errors.ts";
import { remember } from "../../model/memo.ts";
import { folderOf } from "../../workspace/paths.ts";
import type { Project } from "../project.ts";
import type { Contract, Wanted } from "./api.ts";
import { listedContract } from "./listed.ts";
import { MovedTagError, type Upstream } from "./upstream.ts";

/** The pins in the project's own `apx.lock`, `apx.yaml` and `api.yaml`. */
export function pinnedApis(project: Project, consumer: Consumer, upstream: Upstream): Wanted[] {
  const { apx, apiYamls } = consumer.pinFiles;
  const uses = [...apx, ...apiYamls.flatMap((each) => each.uses)].filter(
    ({ file }) => folderOf(file) === project.folder || file === consumer.config.apx.file,
  );
  const directories = new Map<string, ReturnType<typeof lookUp>>();
  const find = async ({ id, uses: own }: Pin, need: Need): Promise<Listing | undefined> => {
    const found = await remember(directories, JSON.stringify(need), () => lookUp(consumer, need));
    for (const warning of [...found.troubles, ...found.warnings]) project.warnings.add(warning);
    return found.directory.find(id, own.find(({ repo }) => repo)?.repo);
  };

  return groupUses(uses).map((pin) => {
    const urn = parseUrn(pin.id);
    // The lock has the last word.
    const version = pin.uses.find(({ source }) => source === "apx.lock")?.version ?? pin.version;
    const open = async (): Promise<Contract> => ({
      ...(await pinnedContract({ ...pin, version }, upstream, (need) => find(pin, need))),
      operationIds: pin.operationIds,
      urn: urn && pin.id,
    });
    const format = urn?.type.toLowerCase().replace(/^(protobuf|grpc)$/, "proto") ?? partsOfId(pin.id).format;
    return { id: pin.id, urn: urn && pin.id, format, version: pin.isOverridden ? undefined : version, open };
  });
}

async function pinnedContract(
  pin: Pin,
  upstream: Upstream,
  find: (need: Need) => Promise<Listing | undefined>,
): Promise<Contract> {
  const { id } = pin;
  const [first] = pin.uses;
  const { repo, ref } = pin.uses.find((use) => use.repo) ?? {};
  if (pin.isOverridden) return upstream.override(id, repo);

  // A lock that names the repository and the version is enough, so that no catalog has to be up.
  let failure: StewardError | undefined;
  if (repo && (pin.version ?? ref) && ref !== "latest") {
    const usual = pin.version ? [`${id}/${pin.version}`, `${folderOf(id)}/${pin.version}`] : [];
    const tags = ref && (ref.includes("/") || !pin.version) ? [ref, ...usual] : usual;
    try {
      return await upstream.release({ repo, tags }, id, pin.version);
    } catch (error) {
      if (!(error instanceof StewardError) || error instanceof MovedTagError) throw error;
      failure = error;
    }
  }
  const urns = id.includes(":");
  const listing = await find({ catalog: urns ? "none" : failure ? "configured" : "required", urns }).catch(
    (error: unknown) => Promise.reject(failure ?? error),
  );
  const version = pin.version ?? listing?.version;
  if (!listing?.contract || !version) {
    const lack = listing ? "It is listed with no released contract" : "Nothing lists it";
    throw (
      failure ??
      new StewardError(
        `${lack}. Check the name and the version.`,
        first && { file: first.file, line: first.line },
      )
    );
  }
  if (listing.contract.kind === "files") return listedContract(upstream, listing, listing.contract);
  const { api } = listing.contract;
  return upstream.release(releaseName(api, version, ref), api.entry.id, version, api);
}
