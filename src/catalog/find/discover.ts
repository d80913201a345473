import type { Network } from "../../workspace/network.ts";
import { defaultCatalogFile } from "../catalog.ts";
import { catalogPackages } from "../remote/discovery.ts";
import { remoteFile } from "../remote/download.ts";
import { FetchError, Http } from "../remote/http.ts";
import { remoteImage, repositoryImage } from "../remote/pull.ts";
import { packageImage } from "../remote/registry.ts";
import { failedReading, isWrongGuess, type Reading, readRemote, sourceOf } from "./reading.ts";

/** A service called `product-catalog` is no API catalog, and its first layer is a whole system. */
const mostLayerBytes = 10e6;

/** An organisation's published catalogs. Where they cannot be listed, that of the repository that is named. */
export async function discover(network: Network, org: string, repo: string | undefined): Promise<Reading[]> {
  // Nobody asked for these requests, so they are not worth a long wait.
  const http = new Http({ ...network, timeoutSeconds: network.timeoutSeconds / 2 }, 1);
  const name = `the packages of ${org}`;
  const { names, listing } = await catalogPackages(http, org).then(
    ({ value, fetchedAt, staleBecause }) => ({
      names: value,
      listing: { source: sourceOf(name, fetchedAt, staleBecause) },
    }),
    (error: unknown) => ({ names: [], listing: failedReading(name, error) }),
  );
  const listed = await Promise.all(
    names.map((image) =>
      readRemote(http, remoteImage(http, packageImage(http.access, org, image), mostLayerBytes)),
    ),
  );
  const kept = listed.filter((reading) => !isWrongGuess(reading) || isDenied(reading));
  const named = kept.some(({ catalog }) => catalog) || repo === undefined ? [] : await guess(http, org, repo);
  const unlisted = listing.source.state === "fresh" ? [] : [listing];
  return [
    ...kept,
    ...named.filter(({ source }) => !kept.some((other) => other.source.name === source.name)),
    ...unlisted,
  ];
}

/** It was listed, so it exists. */
function isDenied({ error }: Reading): boolean {
  return error instanceof FetchError && error.trouble === "denied";
}

async function guess(http: Http, org: string, repo: string): Promise<Reading[]> {
  const page = new URL(`/${org}/${repo}/blob/HEAD/${defaultCatalogFile}`, http.access.server);
  const readings: Reading[] = [];
  for (const remote of [() => remoteFile(http, page.href), () => repositoryImage(http, { org, repo })]) {
    const reading = await readRemote(http, remote());
    if (reading.catalog) return [reading];
    if (!isWrongGuess(reading)) readings.push(reading);
  }
  return readings;
}
