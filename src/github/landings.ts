import { type Grant, grantOf } from "./grant.ts";
import { pullRequestsWith, readPullRequest, type PullRequest } from "./pull-requests.ts";
import type { Repository } from "./repository.ts";
import { mergeBase } from "./clone/merge-base.ts";
import type { Subject } from "./clone/subject.ts";

/** Each commit costs a request, and a workflow's token has 1,000 an hour. */
export const maxCommitsSearched = 100;

/** What a pull request did to a branch: the difference between two commits. */
export interface Landing {
  pullRequest: number;
  grant: Grant;
  before: string;
  after: string;
}

/** Finds the pull requests with accepted breaks among the commits that a push or a merge group brings. */
export class LandingSearch {
  /** Whether commits were left unsearched. */
  gaveUp = false;
  readonly #github: Repository;
  readonly #subject: Subject;
  readonly #associated = new Map<string, Promise<PullRequest[]>>();
  /** The commits that the subject has and the baseline lacks, newest first, each with its first parent. */
  #range = new Map<string, string | undefined>();

  constructor(github: Repository, subject: Subject) {
    this.#github = github;
    this.#subject = subject;
  }

  /** Lazy, so that no request is made once the caller has what it needs. */
  async *since(baseline: string): AsyncGenerator<Landing> {
    const { checkout, commit } = this.#subject;
    await mergeBase(checkout, commit, baseline);
    const listing = await checkout.git.run(["rev-list", "--topo-order", "--parents", commit, `^${baseline}`]);
    const lines = listing.split("\n").filter(Boolean);
    this.#range = new Map(lines.map((line) => line.split(" ", 2) as [string, string?]) as [string, string][]);

    const queued = await this.#queueEntries();
    // Pull requests land on the line of first parents, unless they came by way of another branch.
    const commits = [...new Set([...this.#firstParents(commit), ...this.#range.keys()])];
    for (const after of commits.slice(0, maxCommitsSearched)) {
      const number = queued.get(after);
      if (number === undefined) yield* this.#landedAt(after);
      else yield* this.#queuedAt(after, number, queued);
    }
    this.gaveUp = commits.length > maxCommitsSearched;
  }

  async *#landedAt(after: string): AsyncGenerator<Landing> {
    for (const pull of await this.#pullRequestsWith(after)) {
      const endsHere = pull.mergedAs === after || (pull.open && pull.head === after);
      if (!endsHere) continue;
      // A merge or a squash lands one commit, a rebase several in a row.
      yield* this.#landing(pull, after, async (commit) => {
        return (await this.#pullRequestsWith(commit)).some(({ number }) => number === pull.number);
      });
    }
  }

  async *#queuedAt(after: string, number: number, queued: Map<string, number>): AsyncGenerator<Landing> {
    // An entry reaches back to the one before it, which may have merged and left the queue by now.
    yield* this.#landing(await readPullRequest(this.#github, number), after, async (commit) => {
      if (queued.has(commit) || commit === this.#groupBase()) return false;
      return !(await this.#pullRequestsWith(commit)).some((pull) => pull.mergedAs === commit);
    });
  }

  async *#landing(
    pull: PullRequest,
    after: string,
    isOwn: (commit: string) => Promise<boolean>,
  ): AsyncGenerator<Landing> {
    const grant = await grantOf(this.#github, pull);
    if (!grant) return;
    let before = this.#range.get(after);
    while (before && this.#range.has(before) && (await isOwn(before))) before = this.#range.get(before);
    if (before) yield { pullRequest: pull.number, grant, before, after };
  }

  /** The pull requests in a merge queue, by their last commit. Only their branches' names tell. */
  async #queueEntries(): Promise<Map<string, number>> {
    const { checkout, event } = this.#subject;
    if (event.kind !== "merge group") return new Map();
    const branches = await checkout.remote.refs(
      "heads",
      `refs/heads/gh-readonly-queue/${event.baseBranch}/*`,
    );
    branches.set(event.ref, event.head);
    return new Map(
      [...branches].flatMap(([ref, commit]) => {
        const number = /\/pr-(\d+)-\w+$/.exec(ref)?.[1];
        return number ? [[commit, Number(number)] as const] : [];
      }),
    );
  }

  #groupBase(): string | undefined {
    const { event } = this.#subject;
    return event.kind === "merge group" ? event.base : undefined;
  }

  *#firstParents(from: string): Generator<string> {
    let commit: string | undefined = from;
    for (; commit && this.#range.has(commit); commit = this.#range.get(commit)) yield commit;
  }

  #pullRequestsWith(commit: string): Promise<PullRequest[]> {
    const found = this.#associated.get(commit) ?? pullRequestsWith(this.#github, commit);
    this.#associated.set(commit, found);
    return found;
  }
}
