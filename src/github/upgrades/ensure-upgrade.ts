// One upgrade's pull request, from its opening to its withdrawal.
import { maxCommentLength } from "../comment.ts";
import { ensurePullRequest } from "../ensure-pull-request.ts";
import { lineLinks } from "../links.ts";
import { isUntouched } from "./branch.ts";
import { type Committed, ensureCommit } from "./ensure-commit.ts";
import type { Done, UpgradeJob } from "./job.ts";
import { addLabelsAndReviewers, ensureDraft, listPulls, type Pull } from "./pulls.ts";
import { type Proposal, type State, stateIn, withdrawn, withState } from "./state.ts";
import { withTicks } from "./text/checklist.ts";
import { detailsOf } from "./text/details.ts";
import { composed, detailsIn, titleOf } from "./text/notice.ts";
import { ensureReminded, ensureSaid, noticeFor } from "./threads.ts";
import { type PullWish, subjectOf } from "./wishes.ts";

/** `noRoom` is the limit that has been reached, if one has. */
export async function ensureOpened(job: UpgradeJob, wish: PullWish, noRoom?: string): Promise<Done> {
  const { github, checkout, base } = job;
  const past = await listPulls(github, wish.branch);
  const [last] = past;
  const open = past.find(({ isOpen }) => isOpen);
  if (open) return ensureCurrent(job, wish, open);
  if (last && isRefusalOf(wish, last)) return { status: "declined", url: last.url };
  if (noRoom) return { status: "waiting", reason: noRoom };
  if (last?.isMerged && (await checkout.remote.tipOf(base.branch)) !== base.commit)
    return { status: "waiting", reason: `${base.branch} has moved during the run, and may have it already.` };

  const tip = await checkout.remote.tipOf(wish.branch);
  // A closed pull request keeps its commits, so its branch may be used again.
  if (tip && !past.some(({ head }) => head === tip) && !(await isUntouched(checkout, tip)))
    return {
      status: "waiting",
      reason: `Someone has committed to ${wish.branch}. Merge or delete that branch.`,
    };
  const committed = await ensureCommit(job, wish, tip);
  const { outcome, url, number } = await ensurePullRequest(github, {
    ...textOf(job, wish, committed, ""),
    branch: wish.branch,
    base: base.branch,
    isDraft: hasFailed(committed.proposal),
  });
  if (outcome !== "created") return { status: outcome, url };
  const settings = job.consumer.config.settings.values.upgrades ?? {};
  return { status: outcome, url, warnings: await addLabelsAndReviewers(github, number, settings) };
}

/** A refused upgrade stays refused. A refused update gives way to a later version. */
function isRefusalOf({ kind, to }: PullWish, { isMerged, body }: Pull): boolean {
  const state = stateIn(body);
  if (isMerged || state?.isWithdrawn) return false;
  return kind === "upgrade" || (state?.proposal?.version ?? to.version) === to.version;
}

export async function ensureCurrent(job: UpgradeJob, wish: PullWish, pull: Pull): Promise<Done> {
  const { octokit, owner, repo } = job.github;
  const old = stateIn(pull.body)?.proposal;
  const isFree = await isOurs(job, pull);
  const warnings = [];
  const committed = isFree ? await ensureCommit(job, wish, pull.head, old) : { proposal: old };
  if (!isFree) {
    const text = "Someone has changed this branch, so api-steward no longer pushes to it.";
    await ensureSaid(job, pull, "edited", text);
  } else if (hasFailed(committed.proposal) !== hasFailed(old)) {
    // Only on a change, so that whoever marks it otherwise has the last word.
    warnings.push(...(await ensureDraft(job.github, pull, hasFailed(committed.proposal))));
  }
  await ensureReminded(job, pull, wish);
  const { title, body } = textOf(job, wish, committed, pull.body);
  const differs = title !== pull.title || body !== pull.body.replace(/^( *- )\[X\]/gm, "$1[x]");
  if (differs) await octokit.rest.pulls.update({ owner, repo, pull_number: pull.number, title, body });
  return { status: !isFree ? "edited" : differs ? "updated" : "unchanged", url: pull.url, warnings };
}

/** `why` is a sentence of Markdown. */
export async function ensureWithdrawn(job: UpgradeJob, pull: Pull, state: State, why: string): Promise<Done> {
  const { octokit, owner, repo } = job.github;
  if (!(await isOurs(job, pull))) {
    await ensureSaid(job, pull, "not needed", `${why} It stays open, since someone has changed its branch.`);
    return { status: "edited", url: pull.url };
  }
  const body = withdrawn(pull.body, state, why);
  // In one request, and before the branch goes: closed without the mark, it would count as a refusal.
  await octokit.rest.pulls.update({ owner, repo, pull_number: pull.number, state: "closed", body });
  const refusal = await job.checkout.remote.pushBranch(pull.branch, "", pull.head);
  const warnings = refusal === undefined ? [] : [`Could not delete ${pull.branch} (${refusal}).`];
  return { status: "closed", url: pull.url, warnings };
}

async function isOurs({ checkout, base }: UpgradeJob, pull: Pull): Promise<boolean> {
  return pull.base === base.branch && isUntouched(checkout, pull.head);
}

function hasFailed(proposal: Proposal | undefined): boolean {
  return proposal?.staleLocks.some(({ failure }) => failure !== undefined) ?? false;
}

/** With no plan, the details stay as they are, and only the notice follows the calendar. */
function textOf(
  { repositoryUrl }: UpgradeJob,
  wish: PullWish,
  { proposal, plan }: Partial<Committed>,
  oldBody: string,
): { title: string; body: string } {
  const notice = noticeFor(wish);
  if (notice.to && proposal) notice.to = { id: proposal.target, version: proposal.version };
  const title = titleOf(notice);
  const state = { ...subjectOf(wish), proposal };
  const around = (details: string): string => withState(composed(notice, details), state);
  const step = plan?.steps[0];
  if (!plan || !step || !proposal) {
    const details = detailsIn(oldBody);
    return { title, body: details === undefined ? withState(oldBody, state).trimEnd() : around(details) };
  }
  const links = lineLinks(repositoryUrl, { new: proposal.commit });
  const linkTo = (file: string, line: number): string | undefined => links(file, line, "new");
  const refusal = wish.kind === "update" ? "this version" : "this upgrade";
  const footer = `\n\n<sub>api-steward keeps this branch up to date until someone commits to it. Close this to decline ${refusal}.</sub>`;
  const details = detailsOf(
    { step, plan, staleLocks: proposal.staleLocks, linkTo },
    maxCommentLength - around(footer).length,
  );
  return { title, body: around(withTicks(details, oldBody) + footer) };
}
