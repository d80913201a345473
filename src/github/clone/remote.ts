import { StewardError } from "../../model/errors.ts";
import { Git } from "../../workspace/git.ts";
import { withGitToken } from "../../workspace/git-config.ts";
import type { Host } from "../../workspace/host.ts";
import { branchOf, type WorkflowEvent } from "../event.ts";

const fetchFlags = ["--quiet", "--no-tags", "--no-prune", "--no-recurse-submodules", "--no-auto-gc"];

/** The remote did not give what was asked for, which may pass. */
export class RemoteError extends StewardError {}

/** The repository that an event is about, and the way to it. */
export interface Origin {
  event: WorkflowEvent;
  /** The only host that the token goes to. */
  serverUrl: string;
  /** `owner/name`. */
  repositoryName: string;
  repositoryUrl: string;
  token?: string;
}

/** Where a checkout's missing commits and tags come from. */
export class Remote {
  /** For a git that must reach the remote. It may hold the token. */
  readonly env: Host["env"];
  /** The checkout is of another repository than the one that the event is about. */
  readonly isForeign: boolean;
  readonly #address: string;
  readonly #git: Git;
  readonly #pusher: Git;

  private constructor(root: string, env: Host["env"], address: string, isForeign: boolean, job: Origin) {
    this.env = env;
    this.isForeign = isForeign;
    this.#address = address;
    // Git for Windows would otherwise wait for someone to type a password.
    this.#git = new Git(root, { ...env, GCM_INTERACTIVE: "Never" });
    // A step is given a token of its own to push with, such as one that may write to a protected branch.
    this.#pusher = new Git(root, withToken({ ...env, GCM_INTERACTIVE: "Never" }, job));
  }

  static async open(root: string, env: Host["env"], job: Origin): Promise<Remote> {
    const git = new Git(root, env);
    const origin = (await git.attempt(["config", "--get", "remote.origin.url"])) ?? "";
    const name = repositoryOn(job.serverUrl, origin);
    const isOwn = name === job.repositoryName.toLowerCase();
    const fork = job.event.kind === "pull request" ? job.event.headRepository?.toLowerCase() : undefined;
    const isForeign = name !== undefined && !isOwn && name !== fork;
    // A fork lacks the base's branches and tags, and an SSH key may be gone by now.
    const originServes = isForeign || (name === undefined ? origin !== "" : isOwn && /^https?:/.test(origin));
    const address = originServes ? "origin" : job.repositoryUrl;
    return new Remote(root, await withCredentials(git, env, job), address, isForeign, job);
  }

  /** For the core, which pushes release tags itself. */
  get forPushing(): { git: Git; address: string } {
    return { git: this.#pusher, address: this.#address };
  }

  /** The objects that refs name, by ref. `refs/tags/x^{}` is the commit behind an annotated tag. */
  async refs(kind: "heads" | "tags", ...patterns: string[]): Promise<Map<string, string>> {
    const listing = await this.#run(`list the ${kind === "heads" ? "branches" : "tags"}`, [
      "ls-remote",
      `--${kind}`,
      this.#address,
      ...patterns,
    ]);
    return new Map(
      [...listing.matchAll(/^(\w+)\t(.+)$/gm)].map(([, object = "", ref = ""]) => [ref, object]),
    );
  }

  async tipOf(branch: string): Promise<string | undefined> {
    const ref = `refs/heads/${branch}`;
    return (await this.refs("heads", ref)).get(ref);
  }

  async defaultBranch(): Promise<string | undefined> {
    return (await this.defaultTip())?.branch;
  }

  async defaultTip(): Promise<{ branch: string; commit: string } | undefined> {
    const listing = await this.#run("find the default branch", [
      "ls-remote",
      "--symref",
      this.#address,
      "HEAD",
    ]);
    const ref = /^ref: (\S+)\tHEAD$/m.exec(listing)?.[1];
    const commit = /^(\w+)\tHEAD$/m.exec(listing)?.[1];
    return ref && commit ? { branch: branchOf(ref), commit } : undefined;
  }

  /** `what` names it in an error. */
  async fetch(what: string, objects: readonly string[], depth?: number): Promise<void> {
    if (objects.length === 0) return;
    const flags = [...fetchFlags, ...(depth === undefined ? [] : [`--depth=${depth}`])];
    await this.#run(
      `fetch ${what}`,
      ["fetch", ...flags, "--stdin", this.#address],
      `${objects.join("\n")}\n`,
    );
  }

  /** Git's reason where the push is refused. With `lease`, the branch is replaced if it is still there. */
  async pushBranch(branch: string, commit: string, lease?: string): Promise<string | undefined> {
    const ref = `refs/heads/${branch}`;
    const flags = ["--quiet", "--no-verify", "--no-follow-tags", "--no-signed", "--recurse-submodules=no"];
    if (lease !== undefined) flags.push(`--force-with-lease=${ref}:${lease}`);
    try {
      await this.#pusher.run(["push", ...flags, this.#address, `${commit}:${ref}`]);
      return undefined;
    } catch (error) {
      if (!(error instanceof StewardError)) throw error;
      return error.message
        .replace(/^hint:.*/gm, "")
        .replace(/\s+/g, " ")
        .trim();
    }
  }

  async #run(purpose: string, args: string[], input?: string): Promise<string> {
    try {
      return (await this.#git.bytes(args, input)).toString();
    } catch (error) {
      if (!(error instanceof StewardError)) throw error;
      throw new RemoteError(
        `Could not ${purpose} (${error.message.replace(/\s+/g, " ")}). ` +
          "Check that the job has the permission `contents: read` and can reach the repository.",
      );
    }
  }
}

async function withCredentials(git: Git, env: Host["env"], job: Origin): Promise<Host["env"]> {
  const scope = `${new URL(job.serverUrl).origin}/`;
  const stored = await git.attempt(["config", "--get-urlmatch", "http.extraheader", scope]);
  // What checkout left has worked once, and GitHub refuses a request with two such headers.
  return /^authorization:/i.test(stored ?? "") ? env : withToken(env, job);
}

function withToken(env: Host["env"], { token, serverUrl }: Origin): Host["env"] {
  return token === undefined ? env : withGitToken(env, new URL(serverUrl).origin, token);
}

/** `owner/name` in lower case, where an HTTP or SSH address is on the server. */
function repositoryOn(serverUrl: string, address: string): string | undefined {
  const server = new URL(serverUrl);
  const url = address.replace(/^([^/@]+@[^/:]+):/, "ssh://$1/");
  if (!URL.canParse(url)) return undefined;
  const { protocol, origin, hostname, pathname } = new URL(url);
  if (protocol === "ssh:" ? hostname !== server.hostname : origin !== server.origin) return undefined;
  return pathname.replace(/^\/|(\.git)?\/?$/g, "").toLowerCase();
}
