import type { Api } from "../../../check/api.ts";
import { selectedApis } from "../../../check/discovery.ts";
import type { Run, Side } from "../../../check/start.ts";
import { folderTarget } from "../../../check/targets.ts";
import { ConfigError } from "../../../model/errors.ts";
import { type Config, loadConfig } from "../../../workspace/config/config.ts";
import { treePath } from "../../../workspace/paths.ts";
import type { CatalogEntry } from "../../catalog.ts";
import type { TaggedTree } from "./tagged-trees.ts";

/** An API as one release had it. */
export interface Snapshot extends Side {
  tree: TaggedTree;
  api: Api;
}

/** Finds APIs in the files of their releases. */
export class Locator {
  readonly #run: Run;
  readonly #configs = new Map<string, Promise<Config>>();

  constructor(run: Run) {
    this.#run = run;
  }

  async snapshotOf(entry: CatalogEntry, tree: TaggedTree): Promise<Snapshot | undefined> {
    const side = { tree, config: await this.#configAt(tree) };
    const api = (await this.apiAtItsPath(entry, side)) ?? (await this.#movedApi(entry, side));
    return api && { ...side, api };
  }

  async apiAtItsPath(entry: CatalogEntry, side: Side): Promise<Api | undefined> {
    const path = treePath(entry.path);
    const kind = await side.tree.kindOf(path);
    if (!kind) return undefined;
    const apis = await selectedApis(this.#runFor(entry, side), side, [
      { scope: path, named: { kind, path }, selects: ({ id }) => id === entry.id || id === undefined },
    ]);
    const named = apis.filter(({ id }) => id === entry.id);
    // Before the settings gave a folder its id, each root file in it was an API of its own.
    const parts = named.length > 0 ? named : apis;
    return parts[0] && { ...parts[0], id: entry.id, path, sources: parts.flatMap(({ sources }) => sources) };
  }

  async #movedApi(entry: CatalogEntry, side: Side): Promise<Api | undefined> {
    const apis = await selectedApis(this.#runFor(entry, side), side, [folderTarget("")]);
    const only = apis.length === 1 && apis[0]?.id === undefined ? apis[0] : undefined;
    const api = apis.find(({ id }) => id === entry.id) ?? only;
    return api && { ...api, id: entry.id };
  }

  #runFor(entry: CatalogEntry, head: Side): Run {
    return { ...this.#run, head, formats: this.#run.formats.filter(({ name }) => name === entry.format) };
  }

  /** A release is read with its own settings, or with today's where those are invalid. */
  #configAt(tree: TaggedTree): Promise<Config> {
    const { head, configLocation } = this.#run;
    const usual = [".github/api-steward.yml", ".github/api-steward.yaml", "apx.yaml"];
    const key = [...usual, head.config.settings.file, head.config.apx.file]
      .map((file) => tree.entryAt(file)?.id)
      .join();
    const config =
      this.#configs.get(key) ??
      loadConfig(tree, configLocation).catch((error: unknown) => {
        if (error instanceof ConfigError) return head.config;
        throw error;
      });
    this.#configs.set(key, config);
    return config;
  }
}
