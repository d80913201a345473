import { availableParallelism } from "node:os";
import type { Run } from "../../../check/start.ts";
import { StewardError } from "../../../model/errors.ts";
import type { Comparison, SiteApi, SiteFiles, SiteRelease } from "../model.ts";
import { contractFolder } from "../places.ts";
import type { ComparisonCache } from "./cache.ts";
import { compare } from "./compare.ts";
import { publishContract } from "./contract.ts";
import { Locator, type Snapshot } from "./locate.ts";
import { TaggedTrees } from "./tagged-trees.ts";

interface HistoryOptions {
  /** How many of each API's newest releases to compare. */
  depth: number;
  cache?: ComparisonCache;
  /** Of this program, since another may compare otherwise. */
  version: string;
  write(files: SiteFiles): void;
}

/** Enough APIs at a time for one git process to read many files, and few enough to hold their schemas. */
const groupSize = 100;

/** Fills in the contract and the changes of each release, and writes the contracts as it goes. */
export async function readHistory(
  run: Run,
  apis: readonly SiteApi[],
  options: HistoryOptions,
): Promise<void> {
  const local = apis.filter(({ isOutside }) => !isOutside);
  const tags = local.flatMap(({ releases }) => releases.map(({ tag }) => tag));
  const history = new History(run, run.git && (await TaggedTrees.open(run.git, tags)), options);
  for (let start = 0; start < local.length; start += groupSize) {
    await history.read(local.slice(start, start + groupSize), `${start + 1} of ${local.length}`);
  }
}

/** A snapshot, or why there is none. */
type Found = Snapshot | string;

class History {
  readonly #run: Run;
  readonly #trees: TaggedTrees | undefined;
  readonly #options: HistoryOptions;
  readonly #locator: Locator;

  constructor(run: Run, trees: TaggedTrees | undefined, options: HistoryOptions) {
    this.#run = run;
    this.#trees = trees;
    this.#options = options;
    this.#locator = new Locator(run);
  }

  /** The APIs go through their releases in step, so that their reads of git fall together. */
  async read(apis: readonly SiteApi[], position: string): Promise<void> {
    const unreleased = apis.filter(({ releases }) => releases.length === 0);
    await this.#writing((output) => Promise.all(unreleased.map((api) => this.#readUnreleased(api, output))));
    const latest = new Map<SiteApi, Found>();
    for (let index = 0; apis.some(({ releases }) => releases[index]); index++) {
      const steps = apis.flatMap((api) => api.releases.slice(index, index + 1).map((at) => ({ api, at })));
      const found = await this.#writing((output) =>
        Promise.all(
          steps.map(async (step) => ({ ...step, now: await this.#open(step.api, step.at, output) })),
        ),
      );
      await inParallel(found, async ({ api, at, now }) => {
        this.#run.host.progress(`Reading ${api.entry.id} ${at.version} (from API ${position})`);
        at.comparison = await this.#comparisonOf(api, at, latest.get(api), now);
        latest.set(api, now);
      });
    }
  }

  async #writing<Result>(work: (output: SiteFiles) => Promise<Result>): Promise<Result> {
    const output: SiteFiles = new Map();
    const result = await work(output);
    this.#options.write(output);
    return result;
  }

  async #readUnreleased(api: SiteApi, output: SiteFiles): Promise<void> {
    const { head } = this.#run;
    const found = await this.#locator.apiAtItsPath(api.entry, head).catch(reasonOf);
    if (typeof found !== "object") return;
    const folder = contractFolder(api.slug, "untagged");
    api.contract = await publishContract(found, head.tree, { folder, isShown: true, output });
  }

  async #open(api: SiteApi, release: SiteRelease, output: SiteFiles): Promise<Found> {
    const tree = this.#trees?.at(release.tag);
    if (!tree) return `The files of the tag \`${release.tag}\` are not in this clone.`;
    const found = await this.#locator.snapshotOf(api.entry, tree).catch(reasonOf);
    if (typeof found !== "object") return found ?? `Its schema is not in the tag \`${release.tag}\`.`;
    const isShown = release.version === api.entry.version;
    const folder = contractFolder(api.slug, release.version);
    release.contract = await publishContract(found.api, tree, { folder, isShown, output });
    if (isShown) api.contract = release.contract;
    return found;
  }

  async #comparisonOf(
    { entry, releases }: SiteApi,
    release: SiteRelease,
    before: Found | undefined,
    after: Found,
  ): Promise<Comparison> {
    const { depth, cache, version } = this.#options;
    const index = releases.indexOf(release);
    const previous = releases[index - 1];
    if (typeof after === "string") return { kind: "not-compared", reason: after };
    if (before === undefined || previous === undefined) return { kind: "first" };
    if (typeof before === "string") return { kind: "not-compared", reason: before };
    if (releases.length - index > depth) return { kind: "left-out" };
    const compute = (): Promise<Comparison> =>
      compare(this.#run, { before, after, previous, release }).catch((error: unknown) => ({
        kind: "not-compared",
        reason: reasonOf(error),
      }));
    const what = [entry.id, entry.path, previous.version, before.tree.id, after.tree.id];
    const how = [version, this.#run.configLocation, release.date, release.lifecycle];
    return cache ? cache.get([what, how], compute) : compute();
  }
}

/** One release that cannot be read must not cost the others their pages. */
function reasonOf(error: unknown): string {
  if (error instanceof StewardError) return error.message;
  throw error;
}

/** Bounded, because comparing protobuf starts buf. */
async function inParallel<Item>(items: readonly Item[], work: (item: Item) => Promise<void>): Promise<void> {
  const queue = items.values();
  const worker = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), 8) }, worker));
}
