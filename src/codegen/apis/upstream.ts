import fs from "node:fs/promises";
import path from "node:path";
import type { ListedApi } from "../../catalog/find.ts";
import { Access, withoutCredentials } from "../../catalog/remote/access.ts";
import { everyApi } from "../../check/inventory.ts";
import type { Side } from "../../check/start.ts";
import type { Consumer } from "../../consumer/consumer.ts";
import { sourcesIn } from "../../consumer/impact/contracts.ts";
import { fetchRelease, type ReleaseName } from "../../consumer/upstream/release.ts";
import { formats } from "../../formats/registry.ts";
import { partsOfId, type Publisher, repositoryAddress } from "../../model/coordinates.ts";
import { StewardError } from "../../model/errors.ts";
import { remember } from "../../model/memo.ts";
import { CommitTree } from "../../workspace/commit-tree.ts";
import { loadConfig } from "../../workspace/config/config.ts";
import { Git } from "../../workspace/git.ts";
import { relativeTreePath, treePath } from "../../workspace/paths.ts";
import type { Tree } from "../../workspace/tree.ts";
import { openWorkspace, realLocation } from "../../workspace/workspace.ts";
import { exists } from "../files.ts";
import type { Project } from "../project.ts";
import { type Contract, contractOf } from "./api.ts";

export class MovedTagError extends StewardError {}

/** Other repositories' schemas. */
export class Upstream {
  readonly consumer: Consumer;
  readonly #project: Project;
  readonly #scratch: string;
  readonly #acceptsMoved: boolean;
  readonly #sides = new Map<string, Promise<Side>>();

  constructor(project: Project, consumer: Consumer, scratch: string, acceptsMoved = false) {
    this.#project = project;
    this.consumer = consumer;
    this.#scratch = scratch;
    this.#acceptsMoved = acceptsMoved;
  }

  async release(name: ReleaseName, id: string, version?: string, listed?: ListedApi): Promise<Contract> {
    const { tag, commit, movedFrom, tree, accept } = await fetchRelease(name, this.consumer.network);
    if (movedFrom && !this.#acceptsMoved) {
      throw new MovedTagError(
        `The tag ${tag} has moved from ${movedFrom.slice(0, 12)} to ${commit.slice(0, 12)} since it was fetched. ` +
          "A release must never change: ask its producer why. To take what it is now, add --accept-moved-tags.",
      );
    }
    if (movedFrom) await accept();
    const side = await remember(this.#sides, commit, () => sideOf(tree, ""));
    const publisher = listed?.publisher ?? this.#publisherOf(side, name.repo);
    return this.#contractIn({ side, publisher, place: `The tag ${tag}` }, id, version, listed?.entry.path);
  }

  /** A pin that the lock takes from a folder (`path`) or from a branch (`git` and `git_ref`). */
  async override(id: string, repo: string | undefined): Promise<Contract> {
    const { lock, directory, host } = this.#project;
    const field = (key: string): string | undefined => lock.yaml?.get(["dependencies", id, key]) || undefined;
    const [folder, address] = [field("path"), field("git")];
    const position = { file: lock.file, line: lock.yaml?.lineOf(["dependencies", id]) };
    let side: Side;
    let within: string | undefined;
    if (folder) {
      const absolute = realLocation(path.resolve(directory, folder));
      if (!(await exists(absolute)))
        throw new StewardError(`Its override, ${folder}, does not exist. Correct \`path\`.`, position);
      const { root, tree } = openWorkspace(absolute, host.env);
      within = relativeTreePath(root, absolute);
      side = await sideOf(tree, within);
    } else if (address) side = await sideOf(await this.#branch(address, field("git_ref") ?? "HEAD"), "");
    else throw new StewardError("It is overridden, with neither `path` nor `git`. Give one.", position);
    const place = `Its override, ${withoutCredentials(folder ?? address ?? "")},`;
    return this.#contractIn({ side, publisher: this.#publisherOf(side, repo), place }, id, undefined, within);
  }

  async #branch(address: string, ref: string): Promise<Tree> {
    const { env, offline } = this.consumer.network;
    if (offline) throw new StewardError("It is overridden by a branch, which cannot be read offline.");
    const access = new Access(env);
    const url = access.gitUrl(address);
    const git = new Git(await fs.mkdtemp(path.join(this.#scratch, "git-")), access.gitEnv(url));
    await git.run(["init", "--quiet", "--bare", "--template="]);
    await git.run(["fetch", "--quiet", "--depth=1", "--no-tags", "--", url, ref]).catch((error: Error) => {
      throw new StewardError(withoutCredentials(`Could not fetch ${ref} from ${url}. ${error.message}`));
    });
    return CommitTree.open(git, (await git.commitOf("FETCH_HEAD")) ?? "");
  }

  /** As the repository names itself, else as the lock names it, else as this one's `apx.yaml` does. */
  #publisherOf({ config }: Side, address = ""): Publisher {
    const stated = config.apx.values;
    const [, host, org, repo] = /^(?:(.*)\/)?([\w.-]+)\/([\w.-]+)$/.exec(repositoryAddress(address)) ?? [];
    const values = stated.org || org ? stated : this.consumer.config.apx.values;
    const isHosted = /^[\w.-]+\.[a-z]+$/i.test(host ?? "") && !values.org;
    return {
      org: values.org ?? org ?? "",
      repo: values.repo ?? repo ?? "",
      importRoot: values.import_root,
      sourceRepo: values.source?.repo ?? (isHosted ? address : undefined),
    };
  }

  async #contractIn(
    { side, publisher, place }: { side: Side; publisher: Publisher; place: string },
    id: string,
    version: string | undefined,
    usualPath: string | undefined,
  ): Promise<Contract> {
    const { run } = this.#project;
    const home = { run: { ...run, configLocation: { folder: "" } }, side, publisher };
    const api = (await everyApi(home.run, side)).find((each) => each.id === id);
    if (api) return contractOf(home, { ...api, id }, "pin", version);
    // A third party's repository knows nothing of the id that the catalog gives it.
    const format = formats.find(({ name }) => name === partsOfId(id).format);
    const at = treePath(usualPath ?? id);
    if (!format || !(await side.tree.kindOf(at))) throw new StewardError(`${place} does not hold ${id}.`);
    const sources = await sourcesIn(format, { tree: side.tree, path: at });
    return contractOf(home, { format, id, path: at, sources }, "pin", version);
  }
}

async function sideOf(tree: Tree, folder: string): Promise<Side> {
  const config = await loadConfig(tree, { folder }).catch((error: unknown) => {
    // Their settings are not for our user to mend, and the exit code must not blame the user's own.
    throw error instanceof StewardError ? new StewardError(`Its repository's ${error.message}`) : error;
  });
  return { tree, config };
}
