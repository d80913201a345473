import { warning } from "@actions/core";
import { defaultCatalogFile } from "../../catalog/catalog.ts";
import { ensurePullRequest } from "../../github/ensure-pull-request.ts";
import { isRequestError, type Repository } from "../../github/repository.ts";
import { StewardError } from "../../model/errors.ts";
import { sha256 } from "../../model/hash.ts";
import { commitOf, committerEmail } from "./commit.ts";
import { type Draft, draftAt, type Outcome, type Step, targetBranch, tipOf } from "./step.ts";
import { changeTable, title } from "./wording.ts";

const mostAttempts = 3;

/** Keeps one pull request, of one commit, for as long as the branch's catalog is out of date. */
export async function proposeCatalog(step: Step): Promise<Outcome> {
  const { github } = step.job;
  const { remote } = step.checkout;
  if (!github || remote.isForeign) {
    throw new StewardError(
      "`mode: pull-request` needs a `token`, and a checkout of the workflow's own repository.",
    );
  }
  const base = await targetBranch(step);
  for (let attempt = 1; ; attempt++) {
    // Read before the tags are, so that a run which knows of later ones makes our lease fail.
    const proposals = await remote.refs("heads", "refs/heads/api-steward/*");
    const draft = await draftAt(step, await tipOf(step, base));
    const branch = branchFor(base, draft.plan.file);
    const old = proposals.get(`refs/heads/${branch}`);
    const pulls = old === undefined ? [] : await pullsFrom(github, branch, base);
    const open = pulls.find(({ isOpen }) => isOpen);
    // A closed pull request keeps its commits, so its branch may be used again.
    const isFree =
      old === undefined || (await isOurs(step, old)) || (!open && pulls.some(({ head }) => head === old));

    if (!draft.plan.changed) {
      if (open && isFree) await withdraw(step, github, branch, { ...open, head: old ?? "" });
      return { ...draft, done: `It is up to date on \`${base}\`.` };
    }
    if (!isFree) {
      const done = `Someone has committed to \`${branch}\`, so it was left alone. Merge or delete that branch.`;
      warning(done);
      return { ...draft, done, pullRequestUrl: open?.url };
    }

    const fresh = await commitOf(step, draft);
    const head = old !== undefined && (await isSameEdit(step, old, fresh)) ? old : fresh;
    const refusal = head === old ? undefined : await remote.pushBranch(branch, head, old ?? "");
    if (refusal === undefined) return ensureProposed(github, draft, { branch, base, head });
    if (attempt === mostAttempts || (await remote.tipOf(branch)) === old) {
      throw new StewardError(
        `Could not push ${branch} (${refusal}). The job needs the permission \`contents: write\`.`,
      );
    }
  }
}

function branchFor(base: string, file: string): string {
  const suffix = file === defaultCatalogFile ? "" : `-${sha256(file).slice(0, 8)}`;
  return `api-steward/catalog${suffix}/${base}`;
}

interface Pull {
  number: number;
  url: string;
  head: string;
  isOpen: boolean;
}

async function pullsFrom(
  { octokit, owner, repo }: Repository,
  branch: string,
  base: string,
): Promise<Pull[]> {
  const { data } = await octokit.rest.pulls.list({
    owner,
    repo,
    head: `${owner}:${branch}`,
    base,
    state: "all",
  });
  return data.map(({ number, html_url, head, state }) => ({
    number,
    url: html_url,
    head: head.sha,
    isOpen: state === "open",
  }));
}

async function isOurs({ checkout }: Step, commit: string): Promise<boolean> {
  await checkout.obtain(commit);
  return (await checkout.git.run(["log", "-1", "--format=%ce %s", commit])) === `${committerEmail} ${title}`;
}

/** Then the old commit still merges, however far the base has moved, and its approvals need not be lost. */
async function isSameEdit({ checkout }: Step, ...commits: string[]): Promise<boolean> {
  const edits = new Set<string>();
  for (const commit of commits) {
    const [parent = commit] = await checkout.parentsOf(commit);
    await checkout.obtain(parent);
    edits.add(await checkout.git.run(["diff-tree", "-r", "--no-renames", parent, commit]));
  }
  return edits.size === 1;
}

async function ensureProposed(
  github: Repository,
  draft: Draft,
  place: { branch: string; base: string; head: string },
): Promise<Outcome> {
  const body = `The catalog follows the release tags.\n\n${changeTable(draft.plan.changes, 50)}<sub>api-steward</sub>\n`;
  const { outcome, url } = await ensurePullRequest(github, { ...place, title, body });
  if (outcome === "declined")
    return { ...draft, done: `This change was declined in ${url}, so it is not proposed again.` };
  return { ...draft, done: `It is proposed in ${url}.`, pullRequestUrl: url };
}

async function withdraw(
  { checkout }: Step,
  { octokit, owner, repo }: Repository,
  branch: string,
  pull: Pull,
): Promise<void> {
  // With a lease, so that a change which was proposed meanwhile stays.
  if ((await checkout.remote.pushBranch(branch, "", pull.head)) !== undefined) return;
  await octokit.rest.pulls
    .update({ owner, repo, pull_number: pull.number, state: "closed" })
    .catch((error: unknown) => {
      // GitHub closes a pull request whose branch is gone, and may have been quicker.
      if (!isRequestError(error) || error.status !== 422) throw error;
    });
}
