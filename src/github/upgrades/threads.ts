// The steps that pull requests and issues share.
import { ensureComment, listComments } from "../comment.ts";
import type { Thread, UpgradeJob } from "./job.ts";
import { stateIn } from "./state.ts";
import { deadlineOf, type Notice } from "./text/notice.ts";
import { deservesReminder } from "./urgency.ts";
import type { Wish } from "./wishes.ts";

export function noticeFor(wish: Wish): Notice {
  const { pin, from, urgency } = wish;
  return { from: { ...from, id: pin.id }, to: wish.kind === "issue" ? undefined : wish.to, urgency };
}

/** Says a thing once. */
export async function ensureSaid(
  { github, login }: UpgradeJob,
  thread: Thread,
  key: string,
  text: string,
): Promise<void> {
  await ensureComment(github, await listComments(github, thread.number), {
    key: `upgrade ${key}`,
    isOurs: (author) => author === login,
    pullRequest: thread.number,
    text,
    create: true,
    isCurrent: async () => true,
  });
}

/** Comes before the body's edit, which records the stage: a run that is cut short between them reminds later. */
export async function ensureReminded(job: UpgradeJob, thread: Thread, wish: Wish): Promise<void> {
  const before = stateIn(thread.body)?.urgency ?? wish.urgency;
  if (!deservesReminder(before, wish.urgency)) return;
  await ensureSaid(job, thread, `${wish.urgency} ${wish.from.sunset ?? ""}`, deadlineOf(noticeFor(wish)));
}
