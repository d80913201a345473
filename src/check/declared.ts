import type { Lifecycle } from "../model/lifecycle.ts";
import { type CatalogFacts, factsInForce } from "../workspace/config/catalog-facts.ts";
import type { Config } from "../workspace/config/config.ts";
import { type Api, entryOf, type KnownApi } from "./api.ts";

/** What the files say of an API's life. Where two versions agree on it, so do their standings. */
export function declarationsOf(api: Api, config: Config): string {
  const factsOf = (one: Api): unknown[] => {
    const { lifecycle, successor, sunset } = entryOf(one, config);
    const listed = listedFacts(one, config);
    return [
      lifecycle,
      successor,
      sunset,
      apxLifecycle(one, config),
      listed?.lifecycle,
      listed?.successor,
      listed?.sunset,
    ];
  };
  const { successor = listedFacts(api, config)?.successor } = entryOf(api, config);
  const isSuccessorSunset = successor && factsOf({ ...api, id: successor, sources: [] }).includes("sunset");
  return JSON.stringify([factsOf(api), isSuccessorSunset]);
}

export function listedFacts({ id = "", sources }: KnownApi, { catalog }: Config): CatalogFacts | undefined {
  const facts = catalog.get(id);
  return facts && factsInForce(facts, sources.length > 0);
}

export function apxLifecycle({ id }: Pick<Api, "id">, { apx }: Config): Lifecycle | undefined {
  const { api, external_apis } = apx.values;
  if (id === undefined) return undefined;
  return (api?.id === id ? api : external_apis?.find((entry) => entry.id === id))?.lifecycle;
}
