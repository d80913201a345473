// What the bot remembers of a pull request: a hidden second line in its comment. It holds nobody's text.
// Comments that are out there hold this format, so add optional fields, or raise `v` and still read this one.
import { fingerprintPattern } from "../model/fingerprint.ts";
import { isObject } from "../model/json.ts";
import type { Comment } from "./comment.ts";
import { workflowLogin } from "./identity.ts";
import { commentMarker, hasMarker } from "./marker.ts";

/** The key of the one-step action's comment, whose place the bot's takes. */
export const botCommentKey = "check";

export interface BotState {
  v: 1;
  /** The commit that the comment reports on. */
  head: string;
  /** The fingerprints of the breaks that it shows as blocking: what an `accept` command would cover. */
  open: string[];
  /** The id of the newest command that has been answered. */
  answered: number;
  /** Each granted command, by its comment's id. */
  accepted: { comment: number; breaks: string[] }[];
  /** The last command, where it was turned down. */
  refused?: { comment: number; why: string };
}

const stateLine = /^.*\r?\n<!-- api-steward bot: (.*) -->/;

export function renderBotState(state: BotState): string {
  return `<!-- api-steward bot: ${JSON.stringify(state)} -->`;
}

/** A workflow's token is no bot's: any workflow may write with it. */
export function isBotComment({ body, author, isByApp }: Comment): boolean {
  return (
    isByApp &&
    author !== workflowLogin &&
    hasMarker(body, commentMarker(botCommentKey)) &&
    stateLine.test(body)
  );
}

/** Undefined where the comment is not a bot's, or its state is of another version or has been mangled. */
export function botStateOf(comment: Comment): BotState | undefined {
  if (!isBotComment(comment)) return undefined;
  try {
    const state: unknown = JSON.parse(stateLine.exec(comment.body)?.[1] ?? "");
    return isBotState(state) ? state : undefined;
  } catch {
    return undefined;
  }
}

/** By hand, since loading zod would slow every action down. */
function isBotState(state: unknown): state is BotState {
  const areFingerprints = (list: unknown): boolean =>
    Array.isArray(list) && list.every((item) => typeof item === "string" && fingerprintPattern.test(item));
  return (
    isObject(state) &&
    state.v === 1 &&
    typeof state.answered === "number" &&
    areFingerprints(state.open) &&
    Array.isArray(state.accepted) &&
    state.accepted.every((entry) => isObject(entry) && areFingerprints(entry.breaks))
  );
}
