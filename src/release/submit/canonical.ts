import { type Access, withoutCredentials } from "../../catalog/remote/access.ts";
import { repositoryAddress } from "../../model/coordinates.ts";
import { StewardError } from "../../model/errors.ts";
import { Git } from "../../workspace/git.ts";
import { remoteAddress } from "../../workspace/remote.ts";
import { identityOf } from "../identity.ts";
import type { ReleaseRun } from "../start.ts";

/** File contents by path. Null deletes the file. */
export type Edits = Map<string, Buffer | null>;

const signature = "Submitted-By: api-steward";

/** `owner/name`. A token belongs to one server, so a name on another is an error. */
export async function canonicalName(
  { run, git }: ReleaseRun,
  access: Access,
  given?: string,
): Promise<string> {
  const { org, repo, source } = run.head.config.apx.values;
  const cure = "Name it with `org` and `repo` in apx.yaml, or --canonical-repo (the input `canonical-repo`).";
  const text = given ?? source?.repo ?? (org && repo && `${org}/${repo}`);
  if (!text) throw new StewardError(`Nothing says which repository is the canonical one. ${cure}`);
  const address = repositoryAddress(text);
  const [, host = access.server.host, name] = /^(?:([^/]+)\/)?(\w[\w.-]*\/[\w.-]+)$/.exec(address) ?? [];
  if (!name) throw new StewardError(`The canonical repository "${address}" is not written as owner/name.`);
  if (host.toLowerCase() !== access.server.host)
    throw new StewardError(
      `${address} is not on ${access.server.host}. Set GITHUB_SERVER_URL to its server.`,
    );
  if ((await remoteAddress(git))?.toLowerCase() === `${host}/${name}`.toLowerCase())
    throw new StewardError(
      `${name} is this repository. If it is the canonical one, use \`release prepare\`. If another is: ${cure}`,
    );
  return name;
}

/** A clone of the canonical repository with nothing checked out. Commits are made in its index. */
export class Canonical {
  private constructor(
    readonly name: string,
    readonly folder: string,
    readonly baseBranch: string,
    readonly base: string,
    private readonly git: Git,
    private readonly advice: string,
  ) {}

  static async clone(name: string, folder: string, access: Access, branch?: string): Promise<Canonical> {
    const address = access.gitUrl(name);
    const git = new Git(folder, access.gitEnv(address));
    const advice = access.tokenAdvice(address);
    await git
      .run(["clone", "--quiet", "--no-checkout", "--origin=origin", "--", address, "."])
      .catch((error: Error) => {
        throw new StewardError(`Could not clone ${name} (${oneLine(error)}). ${advice}`);
      });
    const baseBranch = branch ?? (await git.run(["symbolic-ref", "--short", "HEAD"]));
    const base = await git.commitOf(`refs/remotes/origin/${baseBranch}`);
    if (!base)
      throw new StewardError(`${name} has no branch ${baseBranch}. Create it, or name another with --base.`);
    return new Canonical(name, folder, baseBranch, base, git, advice);
  }

  /** One commit on the base, and the files in which it differs from it. */
  async commit(edits: Edits, subject: string): Promise<{ commit: string; files: string[] }> {
    const { git, base } = this;
    const entries: string[] = [];
    for (const [file, content] of edits) {
      const blob = content && (await git.bytes(["hash-object", "-w", "--stdin"], content)).toString().trim();
      entries.push(`${blob ? `100644 ${blob}` : `0 ${"0".repeat(base.length)}`}\t${file}\0`);
    }
    await git.run(["read-tree", base]);
    await git.bytes(["update-index", "-z", "--index-info"], entries.join(""));
    const args = [...(await identityOf(git)), "commit-tree", "-p", base, await git.run(["write-tree"])];
    const commit = (await git.bytes(args, `${subject}\n\n${signature}\n`)).toString().trim();
    return { commit, files: await git.records(["diff", "--name-only", "-z", "--no-renames", base, commit]) };
  }

  /** What an earlier run's branch proposes that the base still lacks. */
  async leftOn(branch: string): Promise<boolean> {
    const tip = await this.git.commitOf(`refs/remotes/origin/${branch}`);
    const files = tip
      ? await this.git.records(["diff", "--name-only", "-z", "--no-renames", `${this.base}...${tip}`])
      : [];
    if (!tip || files.length === 0) return false;
    return (
      (await this.git.attempt(["--literal-pathspecs", "diff", "--quiet", this.base, tip, "--", ...files])) ===
      undefined
    );
  }

  /** Makes the branch propose what `commit` does. Returns its tip, or undefined where someone else's work is on it. */
  async ensureBranch(branch: string, commit: string): Promise<string | undefined> {
    const { git, base } = this;
    const tip = await git.commitOf(`refs/remotes/origin/${branch}`);
    if (tip) {
      const changeOf = (end: string): Promise<string | undefined> =>
        git.attempt(["diff", "--raw", "--no-abbrev", "--no-renames", `${base}...${end}`]);
      if ((await changeOf(tip)) === (await changeOf(commit))) return tip;
      const others = ["rev-list", "--no-merges", "--invert-grep", `--grep=^${signature}$`, `${base}..${tip}`];
      if ((await git.run(others)) && (await this.leftOn(branch))) return undefined;
    }
    const ref = `refs/heads/${branch}`;
    await git
      .run(["push", "--quiet", `--force-with-lease=${ref}:${tip ?? ""}`, "origin", `${commit}:${ref}`])
      .catch((error: Error) => {
        throw new StewardError(
          `Could not push ${branch} to ${this.name} (${oneLine(error)}). It takes \`contents: write\` there. ${this.advice}`,
        );
      });
    return commit;
  }
}

function oneLine({ message }: Error): string {
  return withoutCredentials(message).replace(/\s+/g, " ");
}
