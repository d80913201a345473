import fs from "node:fs";
import path from "node:path";
import { StewardError } from "../../model/errors.ts";
import { Git } from "../../workspace/git.ts";
import { withGitConfig } from "../../workspace/git-config.ts";
import type { Host } from "../../workspace/host.ts";
import { openWorkspace } from "../../workspace/workspace.ts";
import { type Origin, Remote } from "./remote.ts";

/** The job's clone. It usually holds one commit and no tags, and grows by what a check needs. */
export class Checkout {
  readonly #parents = new Map<string, string[]>();

  private constructor(
    readonly root: string,
    readonly head: string,
    readonly git: Git,
    readonly remote: Remote,
    /** For the core's own git commands. */
    readonly env: Host["env"],
  ) {}

  /** Undefined where the folder is in no repository. */
  static async open(folder: string, job: Origin): Promise<Checkout | undefined> {
    const { root, git: found } = openWorkspace(folder, process.env);
    if (!found) return undefined;
    // In a container job the files are another user's, and checkout trusts them for its own step only.
    const env = withGitConfig(process.env, { "safe.directory": root });
    const git = new Git(root, env);
    const [head, remote, isPartial] = await Promise.all([
      git.commitOf("HEAD"),
      Remote.open(root, env, job),
      git.attempt(["config", "--get-regexp", String.raw`^remote\..*\.promisor$`]),
    ]);
    if (!head) {
      // Where git cannot read the repository at all, its own words say why.
      await git.run(["rev-parse", "--git-dir"]);
      throw new StewardError("The repository has no commit. Run actions/checkout before this step.");
    }
    // A partial clone fetches files as they are read, so only there does the core need the credentials.
    return new Checkout(root, head, git, remote, isPartial ? remote.env : env);
  }

  /** A clone with no files on disk, made where it is not there yet. `head` has still to be fetched. */
  static async cached(root: string, head: string, origin: Origin): Promise<Checkout> {
    // One pack a fetch, and not a file for each object.
    const env = withGitConfig(process.env, { "fetch.unpackLimit": "1" });
    const git = new Git(root, env);
    if (!fs.existsSync(path.join(root, ".git"))) {
      fs.mkdirSync(root, { recursive: true });
      await git.run(["init", "--quiet", "--template="]);
    }
    return new Checkout(root, head, git, await Remote.open(root, env, origin), env);
  }

  async isSparse(): Promise<boolean> {
    return (await this.git.attempt(["config", "--type=bool", "core.sparseCheckout"])) === "true";
  }

  /** Those of the commits that are here. Asking does not make a partial clone fetch the others. */
  async present(commits: readonly string[]): Promise<Set<string>> {
    const args = ["rev-list", "--no-walk", "--missing=allow-any", "--ignore-missing", "--stdin"];
    const found = await this.git.bytes(args, commits.map((commit) => `${commit}\n`).join(""));
    return new Set(found.toString().match(/\w+/g));
  }

  /** Makes sure that commits are here. Their history may not be. */
  async obtain(...commits: string[]): Promise<void> {
    const present = await this.present(commits);
    const missing = [...new Set(commits)].filter((commit) => !present.has(commit));
    await this.fetchSnapshots(`the commit ${missing.join(" and ")}`, missing);
  }

  /** Fetches without history, unless the clone is a full one, which must stay so. */
  async fetchSnapshots(what: string, objects: readonly string[]): Promise<void> {
    if (objects.length === 0) return;
    await this.remote.fetch(what, objects, (await this.git.isShallow()) ? 1 : undefined);
  }

  /** Read from the object itself, since a shallow clone shows its oldest commits as having none. */
  async parentsOf(commit: string): Promise<string[]> {
    const known = this.#parents.get(commit);
    if (known) return known;
    const [header = ""] = (await this.git.run(["cat-file", "commit", commit])).split("\n\n");
    const parents = header.match(/(?<=^parent )\w+$/gm) ?? [];
    this.#parents.set(commit, parents);
    return parents;
  }

  /** A commit with no files, on no branch: against it, every API is new. */
  async emptyCommit(): Promise<string> {
    return this.commit(await this.git.run(["mktree"]));
  }

  /** Makes a commit that is on no branch. */
  commit(tree: string, ...parents: string[]): Promise<string> {
    const identity = ["-c", "user.name=api-steward", "-c", "user.email=api-steward@localhost"];
    const flags = ["--no-gpg-sign", "-m", "To compare with", ...parents.flatMap((parent) => ["-p", parent])];
    return this.git.run([...identity, "commit-tree", ...flags, tree]);
  }
}
