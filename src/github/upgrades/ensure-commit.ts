import { compareContracts } from "../../consumer/impact/compare.ts";
import { mayBreak } from "../../consumer/choose.ts";
import type { Plan } from "../../consumer/plan/plan.ts";
import { type ComparedUpgrade, planUpgrades } from "../../consumer/plan/upgrade.ts";
import { labelOf } from "../../consumer/upstream/listing.ts";
import { StewardError } from "../../model/errors.ts";
import { printable } from "../../report/plain.ts";
import { treeAt } from "./base.ts";
import { treeWith } from "../../workspace/scratch-index.ts";
import { commitOf, conflicts, hashOfEdits } from "./branch.ts";
import type { UpgradeJob } from "./job.ts";
import type { Proposal, StaleLock } from "./state.ts";
import { titleOf } from "./text/notice.ts";
import type { PullWish } from "./wishes.ts";

export interface Committed {
  proposal: Proposal;
  /** Its lines are those of the proposal's commit. Absent where the old description is still the best one. */
  plan?: Plan;
}

/**
 * Makes a free branch hold the upgrade. `tip` is where it stands, and `old` what its open pull request remembers.
 * A commit that still does the job stays, and its reviews and checks with it.
 */
export async function ensureCommit(
  job: UpgradeJob,
  wish: PullWish,
  tip: string | undefined,
  old?: Proposal,
): Promise<Committed> {
  const { checkout, consumer, base } = job;
  const comparison = mayBreak(wish) ? await compareContracts(consumer, wish) : undefined;
  const upgrade: ComparedUpgrade = { ...wish, comparison };
  const isCompared = comparison !== undefined && comparison.state !== "unknown";
  const target = { target: wish.to.id, version: wish.to.version };
  const plan = await planUpgrades(consumer.tree, [upgrade]);
  if (plan.edits.length === 0)
    throw new StewardError(["No file could be changed.", ...plan.warnings].join(" "));
  const edits = hashOfEdits(plan.edits);

  const isSameTarget =
    old && old.commit === tip && old.target === target.target && old.version === target.version;
  // An outage upstream must not cost the checklist, or the edits that only the contracts tell.
  if (isSameTarget && old.isCompared && comparison?.state === "unknown") return { proposal: old };
  const parent = isSameTarget && old.edits === edits ? await cleanParent(job, old.commit) : undefined;
  const kept = async (proposal: Proposal, on: string): Promise<Committed> => ({
    proposal: { ...proposal, isCompared },
    plan: on === base.commit ? plan : await planUpgrades(await treeAt(checkout, on), [upgrade]),
  });
  if (old && parent && (old.staleLocks.length === 0 || !job.refreshLocks)) return kept(old, parent);

  const edited = await treeWith(checkout, base.commit, plan.edits, "Run `api-steward upgrade --eol`.");
  const { tree, staleLocks } = (await job.refreshLocks?.(edited, plan)) ?? {
    tree: edited,
    staleLocks: plan.refresh.map(({ lockFile }) => ({ lockFile })),
  };
  // A package manager words the same failure differently each time.
  if (old && parent && summaryOf(staleLocks) === summaryOf(old.staleLocks)) return kept(old, parent);

  const commit = await commitOf(job, tree, messageOf(wish));
  const refusal = await checkout.remote.pushBranch(wish.branch, commit, tip ?? "");
  if (refusal === undefined) return { proposal: { ...target, commit, edits, isCompared, staleLocks }, plan };
  const hasMoved = (await checkout.remote.tipOf(wish.branch)) !== tip;
  throw new StewardError(
    hasMoved
      ? `Someone pushed to ${wish.branch} meanwhile, so it was left to the next run.`
      : `Could not push ${wish.branch} (${refusal}). That needs the permission \`contents: write\`, and no rule against it.`,
  );
}

/** The commit's parent, unless it conflicts with the base. */
async function cleanParent({ checkout, base }: UpgradeJob, commit: string): Promise<string | undefined> {
  const [parent = commit] = await checkout.parentsOf(commit);
  await checkout.obtain(parent);
  return (await conflicts(checkout, parent, commit, base.commit)) ? undefined : parent;
}

function summaryOf(locks: readonly StaleLock[]): string {
  return JSON.stringify(locks.map(({ lockFile, failure }) => [lockFile, failure !== undefined]));
}

/** It names no date or urgency, which change while the commit stays. */
function messageOf({ kind, pin, from, to }: PullWish): string {
  const subject = titleOf({ from: { id: pin.id }, to, urgency: kind === "update" ? "none" : "distant" });
  const [was, is] = [labelOf(pin.id, pin.version), labelOf(to.id, to.version)];
  return `${subject}\n\n${printable(`From ${was} (${from.lifecycle}) to ${is}.`)}`;
}
