import type { BotState } from "./bot-state.ts";
import { commandIn, type CommentCommand, hasWriteAccess } from "./commands.ts";
import type { Comment } from "./comment.ts";
import { isRequestError, type Repository } from "./repository.ts";

/** The state shares its comment's 65,536 characters with the report, and each fingerprint takes 18. */
const maxRemembered = 2000;
const maxOpen = 1000;

const refusals: Record<string, string> = {
  unknown: "the commands are `/api-steward recheck` and `/api-steward accept <reason>`",
  "no-reason": "it gave no reason. Post `/api-steward accept <reason>` as a new comment",
  "nothing-open":
    "it covers the blocking breaks that this report showed when it was given, and there were none",
  "no-access": "accepting a break takes write access to the repository",
};

export interface Answers extends Pick<BotState, "answered" | "accepted" | "refused"> {
  /** The commands that had no answer until now. */
  fresh: { comment: number; isGranted: boolean }[];
  notices: string[];
  /** The id of the newest `recheck`. */
  recheck?: number;
}

/**
 * Answers the commands that came since the bot last reported. `accept` covers what that report showed, and not what
 * the head has by now: a push that races the command gains nothing.
 */
export async function answerCommands(
  repository: Repository,
  comments: readonly Comment[],
  last: BotState | undefined,
  head: string,
): Promise<Answers> {
  const commands = comments.flatMap((comment) => {
    const command = comment.isByApp ? undefined : commandIn(comment.body);
    return command ? [{ ...comment, ...command }] : [];
  });
  const commandOf = (comment?: number): Comment | undefined => commands.find(({ id }) => id === comment);
  const accepted = last?.accepted.filter(({ comment }) => commandOf(comment)) ?? [];
  const fresh: Answers["fresh"] = [];
  const access = new Map<string, boolean>();
  let { answered = 0, open = [] } = last ?? {};
  let refused = last?.head === head ? last.refused : undefined;

  const refusalOf = async ({
    name,
    argument,
    author,
  }: Comment & CommentCommand): Promise<string | undefined> => {
    if (name !== "accept") return name === "recheck" ? undefined : "unknown";
    if (argument === "") return "no-reason";
    if (open.length === 0) return "nothing-open";
    if (!access.has(author)) access.set(author, await hasWriteAccess(repository, author));
    return access.get(author) ? undefined : "no-access";
  };
  for (const command of commands.filter(({ id }) => id > answered)) {
    const why = await refusalOf(command);
    if (!why && command.name === "accept") {
      accepted.push({ comment: command.id, breaks: open });
      open = [];
    }
    answered = command.id;
    refused = why ? { comment: command.id, why } : undefined;
    fresh.push({ comment: command.id, isGranted: !why });
  }

  const [author, why] = [commandOf(refused?.comment)?.author, refusals[refused?.why ?? ""]];
  const notices = author && why ? [`The last command, from \`${author}\`, was not carried out: ${why}.`] : [];
  const recheck = commands.findLast(({ name }) => name === "recheck")?.id;
  return { answered, accepted, refused, fresh, notices, recheck };
}

/** Whether an `accept` has been posted since these answers. It was given for the report that is still shown. */
export function hasNewAccept(comments: readonly Comment[], { answered }: Answers): boolean {
  return comments.some(
    ({ id, body, isByApp }) => id > answered && !isByApp && commandIn(body)?.name === "accept",
  );
}

/** What to remember, once a report shows these breaks as blocking. */
export function nextBotState(
  { answered, accepted, refused }: Pick<Answers, "answered" | "accepted" | "refused">,
  head: string,
  open: readonly string[],
): BotState {
  const room = maxRemembered - accepted.reduce((sum, { breaks }) => sum + breaks.length + 2, 0);
  return {
    v: 1,
    head,
    open: open.slice(0, Math.max(0, Math.min(maxOpen, room))),
    answered,
    accepted,
    refused,
  };
}

/** A reaction tells the author that the command was read. It is a courtesy, so a failure is let go. */
export async function acknowledge({ octokit, owner, repo }: Repository, { fresh }: Answers): Promise<void> {
  for (const { comment, isGranted } of fresh.slice(-3)) {
    const content = isGranted ? "+1" : "confused";
    await octokit.rest.reactions
      .createForIssueComment({ owner, repo, comment_id: comment, content })
      .catch((error: unknown) => {
        if (!isRequestError(error)) throw error;
      });
  }
}
