import { StewardError } from "../model/errors.ts";
import { isDenial } from "./rate-limit.ts";
import { isRequestError, type Repository } from "./repository.ts";

interface WantedPullRequest {
  /** A branch of the same repository, pushed already. */
  branch: string;
  base: string;
  title: string;
  /** At most `maxCommentLength` characters. */
  body: string;
  /** The branch's commit. With it, a pull request that someone closed at that commit is not opened again. */
  head?: string;
  /** How a new one starts, where the repository's plan has drafts. */
  isDraft?: boolean;
}

interface EnsuredPullRequest {
  outcome: "created" | "updated" | "unchanged" | "declined";
  number: number;
  url: string;
}

/** Keeps one pull request open from a branch, and writes only where that makes a difference. */
export async function ensurePullRequest(
  repository: Repository,
  wanted: WantedPullRequest,
): Promise<EnsuredPullRequest> {
  const found = await updateExisting(repository, wanted);
  if (found) return found;
  const { octokit, owner, repo } = repository;
  const { branch: head, base, title, body, isDraft: draft } = wanted;
  try {
    const { data } = await octokit.rest.pulls.create({ owner, repo, head, base, title, body, draft });
    return { outcome: "created", number: data.number, url: data.html_url };
  } catch (error) {
    if (!isRequestError(error)) throw error;
    // Another run may have opened it meanwhile, or a request that failed may have gone through.
    const opened = error.status === 422 ? await updateExisting(repository, wanted) : undefined;
    if (opened) return opened;
    if (error.status === 422 && draft) return ensurePullRequest(repository, { ...wanted, isDraft: false });
    if (!isDenial(error)) throw error;
    throw new StewardError(
      `Could not open a pull request in ${owner}/${repo} (${error.message}). The token needs ` +
        "`pull-requests: write`, and a workflow's own token also the repository setting " +
        '"Allow GitHub Actions to create and approve pull requests".',
    );
  }
}

async function updateExisting(
  { octokit, owner, repo }: Repository,
  { branch, base, title, body, head }: WantedPullRequest,
): Promise<EnsuredPullRequest | undefined> {
  // Newest first.
  const query = { owner, repo, head: `${owner}:${branch}`, base, state: "all", per_page: 100 } as const;
  const { data: pulls } = await octokit.rest.pulls.list(query);
  const open = pulls.find(({ state }) => state === "open");
  if (!open) {
    const closed = pulls.find((pull) => pull.merged_at === null && pull.head.sha === head);
    return closed && { outcome: "declined", number: closed.number, url: closed.html_url };
  }
  const place = { number: open.number, url: open.html_url };
  const isSame = open.title === title && open.body?.replaceAll("\r\n", "\n").trimEnd() === body.trimEnd();
  if (isSame) return { outcome: "unchanged", ...place };
  await octokit.rest.pulls.update({ owner, repo, pull_number: open.number, title, body });
  return { outcome: "updated", ...place };
}
