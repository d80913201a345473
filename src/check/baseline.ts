import fs from "node:fs";
import path from "node:path";
import { ConfigError, StewardError } from "../model/errors.ts";
import { CommitTree } from "../workspace/commit-tree.ts";
import { loadConfig } from "../workspace/config/config.ts";
import type { Git } from "../workspace/git.ts";
import { leavesRoot, relativeTreePath } from "../workspace/paths.ts";
import type { Tree } from "../workspace/tree.ts";
import { openWorkspace, typedLocation } from "../workspace/workspace.ts";
import type { Run, Side } from "./start.ts";

export type Baseline = { name: string } & (
  | { kind: "commit"; git: Git; commit: string }
  | { kind: "file" | "folder"; tree: Tree; path: string }
  | { kind: "latest-release"; git: Git }
  /** A repository with no commit yet. */
  | { kind: "empty" }
  /** `policy check` does what it can without one. `name` says why there is none. */
  | { kind: "none" }
);

export async function resolveBaseline(run: Run): Promise<Baseline> {
  const { against, againstName, command } = run.request;
  if (against === undefined) {
    if (command === "check") return mergeBase(run);
    if (command === "policy check") {
      return mergeBase(run).catch((error: unknown) => {
        if (error instanceof StewardError) return { kind: "none", name: error.message };
        throw error;
      });
    }
    throw new StewardError(`\`${command}\` needs a baseline. Add --against with ${baselineKinds}.`);
  }
  if (against === "latest-release") {
    if (!run.git) throw new StewardError("`latest-release` reads git tags. Run this in a git repository.");
    return { kind: "latest-release", name: against, git: run.git };
  }
  const isPath = /^\.\.?([/\\]|$)/.test(against) || path.isAbsolute(against);
  const git = isPath ? undefined : run.git;
  const commit = git && (await commitNamed(git, against, run));
  if (git && commit) return { kind: "commit", name: againstName ?? against, git, commit };
  const onDisk = pathBaseline(run, against);
  if (onDisk) return onDisk;
  // A fresh clone has a local branch only for the one that it checked out.
  const remote = await git?.commitOf(`origin/${against}`);
  if (git && remote) return { kind: "commit", name: `origin/${against}`, git, commit: remote };
  throw new StewardError(await unknownBaseline(against, git));
}

const baselineKinds = "a branch, tag, commit, file or folder, or `latest-release`";

async function commitNamed(git: Git, ref: string, run: Run): Promise<string | undefined> {
  const head = run.request.head ?? "HEAD";
  const [, branch] = /^(.+)\.\.\.(?:HEAD)?$/.exec(ref) ?? [];
  const commit = await git.commitOf(branch ?? ref);
  if (commit === undefined || run.request.againstName !== undefined) return commit;
  const common = await git.attempt(["merge-base", "--end-of-options", commit, head]);
  if (branch !== undefined) return common;
  if (common !== undefined && common !== commit) {
    run.notices.add(
      `\`${ref}\` has commits that this branch lacks, and what they add shows here as removed. ` +
        `To compare with the merge base, use \`${ref}...\`.`,
    );
  }
  return commit;
}

function pathBaseline(run: Run, name: string): Baseline | undefined {
  const absolute = typedLocation(run.request.cwd, name);
  if (name === "" || !fs.existsSync(absolute)) return undefined;
  const stats = fs.statSync(absolute);
  if (!stats.isDirectory() && !stats.isFile()) {
    throw new StewardError(
      `The baseline ${name} is a pipe or a device, from which references cannot be followed. Save it as a file, or name a git ref.`,
    );
  }
  const kind = stats.isDirectory() ? "folder" : "file";
  const there = openWorkspace(kind === "folder" ? absolute : path.dirname(absolute), run.host.env);
  const isInside =
    !leavesRoot(relativeTreePath(run.root, absolute)) && (!there.git || there.root === run.root);
  const { root, tree } = isInside ? openWorkspace(run.root, run.host.env) : there;
  return { kind, name, tree, path: relativeTreePath(root, absolute) };
}

/** With the refspec, since a shallow clone follows one branch only. */
const fetchAll = "`git fetch --unshallow --tags origin '+refs/heads/*:refs/remotes/origin/*'`";

async function unknownBaseline(name: string, git: Git | undefined): Promise<string> {
  if (/^https?:\/\//i.test(name))
    return "The baseline is a URL, which is not fetched. Download it, and name the file.";
  // As `git show` and oasdiff write a file at a ref.
  const [, ref] = /^([^:]+):./.exec(name) ?? [];
  if (ref && (await git?.commitOf(ref)))
    return `The baseline "${name}" names a file at a ref. Give the ref alone, "${ref}", and the file as the target.`;
  if (!git)
    return `The baseline "${name}" is no file or folder. Correct the path; a git ref needs a repository.`;
  const cure = (await git.isShallow())
    ? `This clone is shallow: run ${fetchAll}.`
    : "Check its spelling, or run `git fetch --tags`.";
  return `The baseline "${name}" is no branch, tag, commit, file or folder here. ${cure}`;
}

async function mergeBase({ git, request }: Run): Promise<Baseline> {
  if (!git) {
    throw new StewardError(
      "This is no git repository, so there is no default baseline. Add --against with a file or folder.",
    );
  }
  const refs = (await git.run(["for-each-ref", "--format=%(refname)", ...defaultBranches.flat()])).split(
    "\n",
  );
  const found = defaultBranches
    .map((pair) => pair.filter((ref) => refs.includes(ref)))
    .find((pair) => pair[0]);
  // Given a local branch and its remote one, git takes the later of the two merge bases.
  const commit = found && (await git.attempt(["merge-base", request.head ?? "HEAD", ...found]));
  const branch = found?.[0]?.replace(/^refs\/(heads|remotes)\//, "");
  if (commit) return { kind: "commit", name: `the merge base with ${branch}`, git, commit };
  if (!(await git.commitOf("HEAD"))) return { kind: "empty", name: "an empty repository" };
  const cause = branch
    ? `This branch has no merge base with ${branch}`
    : "There is no origin/HEAD, main or master";
  const cure = (await git.isShallow()) ? `Run ${fetchAll}, or add` : "Add";
  throw new StewardError(
    `${cause}, so there is no default baseline. ${cure} --against with ${baselineKinds}.`,
  );
}

const defaultBranches = [
  ["refs/remotes/origin/HEAD"],
  ["refs/heads/main", "refs/remotes/origin/main"],
  ["refs/heads/master", "refs/remotes/origin/master"],
];

export async function openCommit(run: Run, git: Git, commit: string): Promise<Side> {
  const tree = await CommitTree.baselineFor(run.head.tree, git, commit);
  const config = await loadConfig(tree, run.configLocation).catch((error: unknown) => {
    if (!(error instanceof ConfigError)) throw error;
    run.notices.add(`The baseline's configuration is invalid, so this version's is used. ${error.message}`);
    return run.head.config;
  });
  return { tree, config };
}

/** The version whose settings judge a comparison with releases. Undefined where the head's or the tags' must do. */
export async function openJudge(run: Run, git: Git): Promise<Side | undefined> {
  const { judgedBy, judgedAt } = run.request;
  if (judgedBy === "new") return undefined;
  if (judgedAt !== undefined) return openCommit(run, git, judgedAt);
  const base = await mergeBase(run).catch((error: unknown) => {
    if (!(error instanceof StewardError)) throw error;
  });
  return base?.kind === "commit" ? openCommit(run, git, base.commit) : undefined;
}
