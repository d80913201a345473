import type { Plan } from "../../../consumer/plan/plan.ts";
import { prose } from "../../../report/markdown/escape.ts";
import { maxCommentLength } from "../../comment.ts";
import { urgencyOf } from "../urgency.ts";
import { detailsOf } from "./details.ts";
import { noticeOf, titleOf } from "./notice.ts";

/** A pull request's text, for someone who opens it by hand. */
export function describePlan(plan: Plan, today: string): string[] {
  const { steps, refresh } = plan;
  return steps.flatMap((step, index) => {
    const { from, to, kind } = step;
    if (!from) return [];
    const notice = { from, to, urgency: kind === "update" ? ("none" as const) : urgencyOf(from, today) };
    // What concerns all steps is said once, at the end.
    const shared = index === steps.length - 1 ? plan : { refresh: [], warnings: [] };
    const staleLocks = refresh.map(({ lockFile }) => ({ lockFile }));
    const details = detailsOf(
      { step, plan: shared, staleLocks, linkTo: () => undefined },
      maxCommentLength / steps.length,
    );
    return [`## ${prose(titleOf(notice))}`, noticeOf(notice), `${details}\n`].join("\n\n").split("\n");
  });
}
