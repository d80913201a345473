import { commentMarker, hasMarker } from "./marker.ts";
import { readPullRequest } from "./pull-requests.ts";
import type { Repository } from "./repository.ts";

/** GitHub refuses a comment of more than 65,536 characters. The rest is left for the marker. */
export const maxCommentLength = 60_000;

export interface WantedComment {
  pullRequest: number;
  /** The head commit that the text is about. */
  head: string;
  /** A pull request has one comment for each key. */
  key: string;
  text: string;
  /** Whether to start a comment. One that is there already is kept true either way. */
  create: boolean;
  /** Anyone can copy a marker, so the author decides whether a comment is ours. */
  isOurs(login: string): boolean | Promise<boolean>;
}

export type CommentOutcome = "created" | "updated" | "unchanged" | "absent" | "superseded";

/** Makes a pull request's comment say `text`, and writes only where that makes a difference. */
export async function ensureComment(repository: Repository, wanted: WantedComment): Promise<CommentOutcome> {
  const { octokit, owner, repo } = repository;
  const body = `${commentMarker(wanted.key)}\n${wanted.text.trimEnd()}`;
  const [comment, ...twins] = await findComments(repository, wanted);
  if (!comment && !wanted.create) return "absent";
  const differs = comment?.body?.replaceAll("\r\n", "\n").trimEnd() !== body;
  if (!differs && twins.length === 0) return "unchanged";

  // Asked last, to leave the least time for a push between this and the write.
  const { head } = await readPullRequest(repository, wanted.pullRequest);
  if (head !== wanted.head) return "superseded";

  if (!comment) {
    // A request that failed may have gone through, so a retry could post twice.
    const request = { retries: 0 };
    await octokit.rest.issues.createComment({ owner, repo, issue_number: wanted.pullRequest, body, request });
    return "created";
  }
  if (differs) await octokit.rest.issues.updateComment({ owner, repo, comment_id: comment.id, body });
  // Two runs that began together may each have posted one.
  for (const twin of twins) await octokit.rest.issues.deleteComment({ owner, repo, comment_id: twin.id });
  return "updated";
}

async function findComments(
  { octokit, owner, repo }: Repository,
  wanted: WantedComment,
): Promise<{ id: number; body?: string }[]> {
  const marker = commentMarker(wanted.key);
  const marked = await octokit.paginate(
    octokit.rest.issues.listComments,
    { owner, repo, issue_number: wanted.pullRequest, per_page: 100 },
    ({ data }) => data.filter((comment) => hasMarker(comment.body, marker)),
  );
  const ours = [];
  for (const comment of marked) {
    if (comment.user && (await wanted.isOurs(comment.user.login))) ours.push(comment);
  }
  return ours;
}
