// Why, and by when: the part of a text that follows the calendar.
import type { Step } from "../../../consumer/plan/plan.ts";
import { code, prose } from "../../../report/markdown/escape.ts";
import { printable, shorten } from "../../../report/plain.ts";
import type { Urgency } from "../urgency.ts";

export interface Notice {
  from: Pick<NonNullable<Step["from"]>, "id" | "sunset" | "note">;
  /** Absent where there is no successor. */
  to?: Pick<Step["to"], "id" | "version">;
  urgency: Urgency;
}

const stages: Record<Urgency, { alert: string; prefix?: string; lead?: string }> = {
  none: { alert: "NOTE" },
  distant: { alert: "NOTE" },
  quarter: { alert: "IMPORTANT", lead: "At most 90 days are left." },
  month: { alert: "WARNING", prefix: "Due soon: ", lead: "At most 30 days are left." },
  week: { alert: "CAUTION", prefix: "Urgent: ", lead: "At most 7 days are left." },
  overdue: { alert: "CAUTION", prefix: "Overdue: ", lead: "Calls to it may fail at any time." },
};

export function titleOf({ from, to, urgency }: Notice): string {
  const family = /^.*[/:]/.exec(from.id)?.[0] ?? "";
  const sibling = to?.id.startsWith(family) && !to.id.slice(family.length).includes("/");
  const target = to?.id === from.id ? to.version : sibling ? to?.id.slice(family.length) : to?.id;
  const task = to
    ? `${urgency === "none" ? "Update" : "Upgrade"} ${from.id} to ${target}`
    : `Stop using ${from.id}`;
  const date = from.sunset && !["none", "overdue"].includes(urgency) ? ` by ${from.sunset}` : "";
  // A title has no code spans to keep a name from mentioning or closing anything.
  return `${stages[urgency].prefix ?? ""}${shorten(printable(task), 200).replace(/[@#]/g, "")}${date}`;
}

/** Also the text of a reminder. */
export function deadlineOf({ from: { id, sunset }, urgency }: Notice): string {
  const { lead } = stages[urgency];
  const fact =
    urgency === "overdue"
      ? `${code(id)} is sunset${sunset ? `: its last day was given as **${sunset}**` : ""}.`
      : sunset
        ? `${code(id)} is deprecated, and its last day is **${sunset}**.`
        : `${code(id)} is deprecated. Its last day has not been announced.`;
  return lead ? `${fact} ${lead}` : fact;
}

export function noticeOf(notice: Notice): string {
  const { from, to, urgency } = notice;
  if (urgency === "none") return `This moves ${code(from.id)} to a later version.`;
  const way = to ? "This pull request moves the repository to its successor." : "It has no successor.";
  const note = from.note ? `\n\nFrom its producer: ${prose(from.note)}` : "";
  return `> [!${stages[urgency].alert}]\n> ${deadlineOf(notice)} ${way}${note}`;
}

const divider = "<!-- api-steward: details -->";

export function composed(notice: Notice, details: string): string {
  return `${noticeOf(notice)}\n\n${divider}\n\n${details}`;
}

/** Undefined where someone has rewritten the body. */
export function detailsIn(body: string): string | undefined {
  const at = body.indexOf(divider);
  return at < 0 ? undefined : body.slice(at + divider.length).trimStart();
}
