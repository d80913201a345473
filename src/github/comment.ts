import type { Report } from "../model/report.ts";
import { commentMarker, hasMarker } from "./marker.ts";
import type { Repository } from "./repository.ts";

/** GitHub refuses a comment of more than 65,536 characters. The rest is left for the marker. */
export const maxCommentLength = 60_000;

export interface Comment {
  id: number;
  body: string;
  author: string;
  /** Written by an app, which no person can pass for. */
  isByApp: boolean;
}

interface CommentIdentity {
  /** A pull request has one comment for each key. */
  key: string;
  /** Anyone can copy a marker, so the author decides whether a comment is ours. */
  isOurs(login: string): boolean | Promise<boolean>;
}

export interface WantedComment extends CommentIdentity {
  pullRequest: number;
  text: string;
  /** Whether to start a comment. One that is there already is kept true either way. */
  create: boolean;
  /** Whether the pull request is still as the text has it. */
  isCurrent(): Promise<boolean>;
}

export type CommentOutcome = "created" | "updated" | "unchanged" | "absent" | "superseded";

/** Whether a report is worth a comment even if no API was touched: a pin has changed, or a policy is violated. */
export function hasNewsBesideApis({ pins, findings }: Report): boolean {
  return pins !== undefined || findings.some(({ blocked, accepted }) => blocked || accepted);
}

/** Oldest first. */
export function listComments({ octokit, owner, repo }: Repository, pullRequest: number): Promise<Comment[]> {
  return octokit.paginate(
    octokit.rest.issues.listComments,
    { owner, repo, issue_number: pullRequest, per_page: 100 },
    ({ data }) =>
      data.flatMap(({ id, body = "", user }) =>
        user ? [{ id, body, author: user.login, isByApp: user.type === "Bot" }] : [],
      ),
  );
}

/** Makes one of a pull request's comments say `text`, and writes only where that makes a difference. */
export async function ensureComment(
  repository: Repository,
  comments: readonly Comment[],
  wanted: WantedComment,
): Promise<CommentOutcome> {
  const { octokit, owner, repo } = repository;
  const body = `${commentMarker(wanted.key)}\n${wanted.text.trimEnd()}`;
  const [comment, ...twins] = await ownComments(comments, wanted);
  if (!comment && !wanted.create) return "absent";
  const differs = comment?.body.replaceAll("\r\n", "\n").trimEnd() !== body;
  if (!differs && twins.length === 0) return "unchanged";

  // Asked last, to leave the least time for a push between this and the write.
  if (!(await wanted.isCurrent())) return "superseded";

  if (!comment) {
    // A request that failed may have gone through, so a retry could post twice.
    const request = { retries: 0 };
    await octokit.rest.issues.createComment({ owner, repo, issue_number: wanted.pullRequest, body, request });
    return "created";
  }
  if (differs) await octokit.rest.issues.updateComment({ owner, repo, comment_id: comment.id, body });
  // Two runs that began together may each have posted one.
  await deleteComments(repository, twins);
  return "updated";
}

export async function ownComments(
  comments: readonly Comment[],
  identity: CommentIdentity,
): Promise<Comment[]> {
  const marker = commentMarker(identity.key);
  const ours = [];
  for (const comment of comments) {
    if (hasMarker(comment.body, marker) && (await identity.isOurs(comment.author))) ours.push(comment);
  }
  return ours;
}

export async function deleteComments(
  { octokit, owner, repo }: Repository,
  comments: readonly Comment[],
): Promise<void> {
  for (const { id } of comments) await octokit.rest.issues.deleteComment({ owner, repo, comment_id: id });
}
