// What a pull request or an issue remembers, in the hidden first line of its body. Those that are out there hold
// it: add optional fields, and change none.
import * as z from "zod";
import { urgencies } from "./urgency.ts";

const subject = z.object({
  /** The pin's id. */
  api: z.string(),
  /** By a file of pins, and not only by a package manifest. */
  isStated: z.boolean(),
  urgency: z.enum(urgencies),
  /** We closed it, so that is nobody's refusal. */
  isWithdrawn: z.boolean().optional(),
});

const staleLock = z.object({
  lockFile: z.string(),
  /** The package manager's last words. Absent where none was run. */
  failure: z.string().optional(),
});

const proposal = z.object({
  target: z.string(),
  version: z.string().optional(),
  commit: z.string(),
  /** A hash of the lines that the plan removes and adds. */
  edits: z.string(),
  isCompared: z.boolean(),
  staleLocks: z.array(staleLock),
});

const state = subject.extend({ proposal: proposal.optional() });

export type Subject = z.infer<typeof subject>;
export type StaleLock = z.infer<typeof staleLock>;
export type Proposal = z.infer<typeof proposal>;
export type State = z.infer<typeof state>;

const markerLine = /^<!-- api-steward upgrade: (.*) -->\n?/;

export function stateIn(body: string): State | undefined {
  try {
    return state.safeParse(JSON.parse(markerLine.exec(body)?.[1] ?? "")).data;
  } catch {
    return undefined;
  }
}

export function withState(body: string, remembered: State): string {
  // Parsed, so that its keys always come in one order.
  const json = JSON.stringify(state.parse(remembered)).replace(
    /[<>@\u2028\u2029]|-(?=-)/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `<!-- api-steward upgrade: ${json} -->\n${body.replace(markerLine, "")}`;
}

/** As we wrote it: a browser saves an edited body with CRLF. */
export function bodyOf({ body }: { body?: string | null }): string {
  return (body ?? "").replaceAll("\r\n", "\n").trimEnd();
}

/** `why` is a sentence of Markdown. */
export function withdrawn(body: string, remembered: State, why: string): string {
  const text = `**Closed by api-steward.** ${why}\n\n${body.replace(markerLine, "")}`;
  return withState(text, { ...remembered, isWithdrawn: true });
}
