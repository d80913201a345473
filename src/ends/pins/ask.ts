import type { Run, Side } from "../../check/start.ts";
import type { Consumer } from "../../consumer/consumer.ts";
import { readPackagePins } from "../../consumer/pins/packages.ts";
import type { FoundUse } from "../../consumer/pins/pin.ts";
import type { Directory } from "../../consumer/upstream/directory.ts";
import type { Listing } from "../../consumer/upstream/listing.ts";
import { lookUp } from "../../consumer/upstream/look-up.ts";
import { StewardError } from "../../model/errors.ts";
import { folderOf } from "../../workspace/paths.ts";
import type { Network } from "../../workspace/network.ts";
import { type LocalPins, namesCatalog } from "./read.ts";

export type Version = Side & LocalPins;

export interface Answer {
  /** Several where one package holds several lines, and none where nothing lists the pin. */
  listings: Listing[];
  directory?: Directory;
  /** Why the answer is missing, or may be out of date. */
  trouble?: string;
}

interface Question {
  uses: readonly FoundUse[];
  head: Version;
  base?: Version;
  owner?: string;
  named?: Pick<Consumer, "catalog" | "files">;
  distrustsHead?: boolean;
}

/** The baseline's catalogs come first, so that a change cannot choose the one that judges it. Never fails. */
export async function askUpstream(
  run: Run,
  question: Question,
  network: Network,
): Promise<Map<FoundUse, Answer>> {
  const { uses, head, base, distrustsHead } = question;
  const namesAny = base && (namesCatalog(base) || repositoriesOf(base).length > 0);
  const sides = distrustsHead ? [base] : [namesAny ? base : undefined, head];
  const answers = new Map<FoundUse, Answer>(uses.map((use) => [use, { listings: [] }]));
  let failed: string | undefined;
  for (const side of sides) {
    const open = uses.filter((use) => !answers.get(use)?.listings.length);
    if (!side || open.length === 0 || sourcesOf(side) === failed) continue;
    try {
      for (const [use, answer] of await askIn(run, side, { ...question, uses: open }, network))
        answers.set(use, answer);
    } catch (error) {
      if (!(error instanceof StewardError)) throw error;
      // One wait for a server that is down is enough.
      failed = error.position ? undefined : sourcesOf(side);
      const trouble = error.message.replace("Name one with --catalog, set", "Set");
      for (const use of open) answers.set(use, { listings: [], trouble });
    }
  }
  return answers;
}

async function askIn(
  { host, configLocation: { folder } }: Run,
  { tree, config, draft, pinFiles }: Version,
  { uses, head, owner, named }: Question,
  network: Network,
): Promise<[FoundUse, Answer][]> {
  const consumer: Consumer = {
    ...{ tree, files: named?.files ?? tree, folder, config, draft, pinFiles, host, network, owner },
    catalog: named?.catalog ?? config.settings.values.upgrades?.catalog,
  };
  const { directory, troubles } = await lookUp(consumer, {
    catalog: uses.some(({ source }) => source !== "api.yaml") ? "required" : "none",
    urns: uses.some(({ source }) => source === "api.yaml"),
  });
  const idsOf = async (use: FoundUse): Promise<string[]> => {
    if (use.source !== "package") return [use.id];
    const packages = directory.listings.flatMap(({ id, packages: all }) =>
      id.includes(":") ? [] : all.filter(({ name }) => name === use.id),
    );
    const implied = await readPackagePins(head.draft, packages, head.folders);
    return [...new Set(implied.filter(({ file }) => file === use.file).map(({ id }) => id))];
  };
  const answers: [FoundUse, Answer][] = [];
  for (const use of uses) {
    const listings = (await idsOf(use)).flatMap((id) => directory.find(id, use.repo) ?? []);
    answers.push([use, { listings, directory, trouble: troubles.join(" ") || undefined }]);
  }
  return answers;
}

function repositoriesOf({ pinFiles }: Version): string[] {
  return pinFiles.apiYamls.flatMap(({ repositories }) => repositories);
}

function sourcesOf(side: Version): string {
  const { apx, settings } = side.config;
  const modules = new Set(side.pinFiles.apx.map(({ file }) => folderOf(file)).filter(Boolean));
  const { catalog_url, catalog_registries } = apx.values;
  const named = settings.values.upgrades?.catalog;
  return JSON.stringify([catalog_url, catalog_registries, named, repositoriesOf(side), [...modules]]);
}
