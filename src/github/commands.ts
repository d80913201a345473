import type { OutsideAcceptance } from "../check/request.ts";
import { type BotState, botStateOf } from "./bot-state.ts";
import { type Comment, listComments } from "./comment.ts";
import { isRequestError, type Repository } from "./repository.ts";

export interface CommentCommand {
  /** In lower case, and empty where none is named. */
  name: string;
  argument: string;
}

type NamedAcceptance = Required<OutsideAcceptance>;

/** Only a comment's first words count: further down, a command is a quotation or advice. */
export function commandIn(body: string): CommentCommand | undefined {
  const [found, name = "", argument = ""] = /^\s*\/api-steward(?!\S)[ \t]*(\S*)(.*)/is.exec(body) ?? [];
  return found ? { name: name.toLowerCase(), argument: argument.trim().replace(/\s+/g, " ") } : undefined;
}

export async function hasWriteAccess(
  { octokit, owner, repo }: Repository,
  username: string,
): Promise<boolean> {
  try {
    const { data } = await octokit.rest.repos.getCollaboratorPermissionLevel({ owner, repo, username });
    // The role `maintain` comes as `write`, and `triage` as `read`.
    return data.permission === "admin" || data.permission === "write";
  } catch (error) {
    if (isRequestError(error) && error.status === 404) return false;
    throw error;
  }
}

/** Who and why are read from each command's own comment, so deleting that withdraws the acceptance. */
export function recordedAcceptances(
  accepted: BotState["accepted"],
  comments: readonly Comment[],
): NamedAcceptance[] {
  return accepted.flatMap(({ comment, breaks }) => {
    const source = comments.find(({ id }) => id === comment);
    const command = source && !source.isByApp ? commandIn(source.body) : undefined;
    if (!source || command?.name !== "accept" || command.argument === "") return [];
    return breaks.map((fingerprint) => ({ fingerprint, by: source.author, reason: command.argument }));
  });
}

/**
 * What `/api-steward accept` has accepted on a pull request, for a reader who does not know which app is the bot.
 * No app's word is taken for it: the command must be there, and its author must have write access.
 */
export async function commandAcceptances(
  repository: Repository,
  pullRequest: number,
): Promise<NamedAcceptance[]> {
  const comments = await listComments(repository, pullRequest);
  const records = comments.flatMap((comment) => botStateOf(comment)?.accepted ?? []);
  // Where two apps have recorded one command, neither can widen it.
  const agreed = records.map(({ comment, breaks }) => ({
    comment,
    breaks: breaks.filter((found) =>
      records.every((other) => other.comment !== comment || other.breaks.includes(found)),
    ),
  }));
  const claimed = recordedAcceptances(agreed, comments);
  const writers = new Set<string>();
  for (const login of new Set(claimed.map(({ by }) => by))) {
    if (await hasWriteAccess(repository, login)) writers.add(login);
  }
  return claimed.filter(({ by }) => writers.has(by));
}
