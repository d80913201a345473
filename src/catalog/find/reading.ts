import { StewardError } from "../../model/errors.ts";
import { ageOf } from "../../model/words.ts";
import type { Catalog } from "../catalog.ts";
import { parseCatalog } from "../parse.ts";
import { fetchCached, type Remote } from "../remote/cache.ts";
import { FetchError, type Http } from "../remote/http.ts";

/** One place that was asked for a catalog. */
export interface CatalogSource {
  /** A path, an address with no credentials, or an image. */
  name: string;
  /** `stale`: it could not be reached, and an old copy stands in. `failed`: its APIs are missing. */
  state: "fresh" | "stale" | "failed";
  /** For a remote one: when its server last vouched for it, in ISO 8601. */
  fetchedAt?: string;
  /** Why it is stale or failed. */
  problem?: string;
}

export interface Reading {
  source: CatalogSource;
  catalog?: Catalog;
  error?: StewardError;
}

export async function readRemote(http: Http, remote: Remote): Promise<Reading> {
  const { name } = remote;
  try {
    const { value, fetchedAt, staleBecause } = await fetchCached(http, remote, (text) =>
      parseCatalog(name, text),
    );
    return { catalog: value, source: sourceOf(name, fetchedAt, staleBecause) };
  } catch (error) {
    return failedReading(name, error);
  }
}

export function sourceOf(name: string, fetchedAt: number, problem?: string): CatalogSource {
  return { name, state: problem ? "stale" : "fresh", fetchedAt: new Date(fetchedAt).toISOString(), problem };
}

export function failedReading(name: string, error: unknown): Reading {
  if (!(error instanceof StewardError)) throw error;
  const line = error.position?.line;
  const problem = line === undefined ? error.reason : `Line ${line}: ${error.reason}`;
  return { error, source: { name, state: "failed", problem } };
}

/** Whether a guess was wrong: nothing is there for us, or what is there is no catalog. */
export function isWrongGuess({ error }: Reading): boolean {
  return error instanceof FetchError && error.trouble !== "outage";
}

export function troubleWith({ name, state, fetchedAt, problem }: CatalogSource, now: number): string {
  if (state === "failed") return `Could not read ${name}. ${problem}`;
  return `The answer is stale: the copy of ${name} is ${ageOf((now - Date.parse(fetchedAt ?? "")) / 1000)} old. ${problem}`;
}
