// Every `check` loads this file, so all that it does itself is to tell whether there is anything to do.
import type { Ends, PinChange } from "../check/ends.ts";
import { bothSides } from "../check/pairing.ts";
import type { Run } from "../check/start.ts";
import type { Consumer } from "../consumer/consumer.ts";
import { manifestNames } from "../consumer/ecosystems/manifests.ts";
import { isBefore, isEnding } from "../model/lifecycle.ts";
import type { ApiReport } from "../model/report.ts";
import { CommitTree } from "../workspace/commit-tree.ts";
import type { Network } from "../workspace/network.ts";
import type { ConsumerIndex } from "./consumers/record.ts";

export interface EndsOptions {
  /** The way to catalogs and to consumers. It is asked for only when one must be read. */
  network(purpose: "catalogs" | "consumers"): Promise<Network>;
  /** Whether people who may not see private repositories can read the report. */
  isPublic(): boolean | Promise<boolean>;
  /** This repository. By default, as its remote says. */
  home?: { org: string; repo: string };
  /** A catalog that the user named, with the way to it, in place of the repository's. */
  catalog?(): Promise<Pick<Consumer, "catalog" | "files">>;
  /** Only the baseline may say where to read: the change is a stranger's, and nothing else limits the network. */
  distrustsHead?: boolean;
  /** Where to look for consumers, in place of the repositories that the settings list. */
  consumers?: (() => Promise<ConsumerIndex>) | "nowhere";
}

export function createEnds(options: EndsOptions): Ends {
  // A check may be run again, with acceptances.
  const found = new Map<string, ApiReport["consumers"]>();
  return {
    hasPins: async (run, side, target) =>
      (await import("./pins/review.ts")).hasPins(run, side, target, options),

    async reviewPins(run, change) {
      const touched = await touchedPinFiles(run, change);
      if (touched.length === 0) return undefined;
      return (await import("./pins/review.ts")).reviewPins(run, { ...change, touched }, options);
    },

    async addConsumers(run, base, apis) {
      // A stranger's list would find out which private repositories there are.
      const sides = options.distrustsHead || options.consumers ? [base] : [base, run.head];
      const listed = sides.flatMap((side) => side?.config.settings.values.consumers ?? []);
      if (options.consumers === "nowhere" || (!options.consumers && listed.length === 0)) return;
      const hitting = [...apis].filter(([api]) => api.state !== "new" && (movesToEnd(api) || breaks(api)));
      const unknown = hitting.filter(([api]) => !found.has(api.id));
      if (unknown.length > 0) {
        const { findConsumers } = await import("./consumers/find.ts");
        const cases = unknown.map(([api, subject]) => ({ api, subject, isEnding: movesToEnd(api) }));
        for (const [id, report] of await findConsumers(run, cases, listed, options)) found.set(id, report);
      }
      for (const [api] of hitting) api.consumers = found.get(api.id);
    },
  };
}

function breaks({ changes }: ApiReport): boolean {
  return changes.some(({ impact }) => impact === "breaking");
}

function movesToEnd({ state, lifecycle, nextLifecycle: next }: ApiReport): boolean {
  return state === "deleted" || (next !== undefined && isEnding(next) && isBefore(lifecycle, next));
}

async function touchedPinFiles({ head }: Run, { base, subjects }: PinChange): Promise<string[]> {
  const names = [/(^|\/)(apx\.lock|api\.yaml)$/, ...Object.values(manifestNames)];
  const isChanged = (file: string): boolean =>
    !(base?.tree instanceof CommitTree && base.tree.isUnchanged(file));
  const changed = (await head.tree.files()).filter(isChanged);
  // `api.yaml` is a common name for a schema too.
  const isSchema = (file: string): boolean =>
    subjects.flatMap(bothSides).some(({ sources }) => sources.some(({ files }) => files.includes(file)));
  const touched = changed.filter((file) => names.some((name) => name.test(file)) && !isSchema(file));
  for (const file of changed.filter((each) => each === head.config.apx.file || /(^|\/)apx\.yaml$/.test(each)))
    if ((await head.tree.read(file))?.toString().replaceAll("\0", "").includes("dependencies"))
      touched.push(file);
  return touched;
}
