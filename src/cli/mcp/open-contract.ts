import { fetchContract, sourcesIn } from "../../consumer/impact/contracts.ts";
import { groupUses } from "../../consumer/pins/pin.ts";
import { parseUrn } from "../../consumer/pins/urn.ts";
import { versionIn } from "../../consumer/versions.ts";
import type { ApiSource, Definition, Operation } from "../../formats/format.ts";
import { formats } from "../../formats/registry.ts";
import { StewardError } from "../../model/errors.ts";
import type { Lifecycle } from "../../model/lifecycle.ts";
import { didYouMean } from "../../model/suggest.ts";
import type { Session } from "./session.ts";

interface OpenContract {
  about: { id: string; version: string; format: string; lifecycle: Lifecycle };
  sources: ApiSource[];
  warnings: string[];
  operations(): Promise<(Operation & { definitions(): Promise<Definition[]> })[]>;
}

/** Fetches a released contract: the version that is asked for, else the pinned one, else the latest. */
export async function withContract<Result>(
  session: Session,
  wanted: { api: string; version?: string },
  read: (contract: OpenContract) => Promise<Result>,
): Promise<Result> {
  const { directory, troubles, warnings, consumer } = await session.upstream();
  const [name = "", asked = wanted.version] = wanted.api.split("@");
  const urn = parseUrn(name);
  const given = asked ?? urn?.version;
  if (given !== undefined && !versionIn(given))
    throw new StewardError(`"${given}" is no version. Write one as in v1.2.3.`);
  const id = urn && given ? [urn.groupId, urn.type, urn.apiId, given.replace(/^v/, "")].join(":") : name;
  const pin = groupUses(consumer.pinFiles.apx).find((each) => each.id === id);
  const listing = urn && !given ? directory.latest(name) : directory.find(id, pin?.uses[0]?.repo);
  if (!listing) {
    const hint = didYouMean(id, new Set(directory.listings.map((each) => each.id))) || " Use search_catalog.";
    throw new StewardError([`No catalog lists ${id}.${hint}`, ...troubles].join("\n"));
  }
  const version = versionIn(given) ?? pin?.version ?? listing.version;
  const format = formats.find((each) => each.name === listing.format);
  if (!listing.contract || !version) throw new StewardError(`${id} has no released contract.`);
  if (!format || format.name === "parquet")
    throw new StewardError(`A contract in ${listing.format} cannot be read as text.`);

  const ref = pin?.uses.find((use) => use.version === version)?.ref;
  const contract = await fetchContract(consumer, listing.contract, version, ref);
  let close: (() => Promise<void> | undefined) | undefined;
  try {
    const sources = await sourcesIn(format, contract);
    return await read({
      about: {
        id: urn && !given ? listing.id : id,
        version,
        format: format.name,
        lifecycle: listing.lifecycle,
      },
      sources,
      warnings: [...troubles, ...warnings, ...(contract.warning ? [contract.warning] : [])],
      async operations() {
        const checker = await format.open({
          ...{ host: consumer.host, apis: sources, head: contract.tree, notice: () => undefined },
          options: { allowHosts: [], judgedBy: "new", goImportPath: () => undefined },
        });
        close = () => checker.close?.();
        const found = [];
        for (const source of checker.operations ? sources : []) {
          const loaded = await checker.load(source);
          for (const operation of checker.operations?.(loaded) ?? [])
            found.push({
              ...operation,
              definitions: async () => (await checker.definitions?.(loaded, operation.name)) ?? [],
            });
        }
        return found;
      },
    });
  } finally {
    await close?.();
    await contract.close();
  }
}
