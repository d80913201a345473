import { daysBetween } from "../../model/days.ts";
import type { Lifecycle } from "../../model/lifecycle.ts";

/** The least first. A text names the stage and never counts days, so that it need not be edited daily. */
export const urgencies = ["none", "distant", "quarter", "month", "week", "overdue"] as const;

export type Urgency = (typeof urgencies)[number];

export function urgencyOf(
  { lifecycle, sunset }: { lifecycle: Lifecycle; sunset?: string },
  today: string,
): Urgency {
  if (lifecycle === "sunset") return "overdue";
  if (lifecycle !== "deprecated") return "none";
  const days = sunset === undefined ? Infinity : daysBetween(today, sunset);
  return days <= 7 ? "week" : days <= 30 ? "month" : days <= 90 ? "quarter" : "distant";
}

/** An edit notifies nobody, so the last stages get a comment each. */
export function deservesReminder(before: Urgency, now: Urgency): boolean {
  return urgencies.indexOf(now) > Math.max(urgencies.indexOf(before), urgencies.indexOf("quarter"));
}
