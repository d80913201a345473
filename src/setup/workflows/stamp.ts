import * as z from "zod";
import { sha256 } from "../../model/hash.ts";

export const kinds = ["canonical", "app", "plain"] as const;
export type Kind = (typeof kinds)[number];

export const actionRefPattern = /^[\w.-]+\/[\w.-]+@\w[\w./+-]*$/;
/** What needs no escape in YAML, in a filter of branches or in an expression. */
export const branchPattern = /^[\p{L}\p{N}_][\p{L}\p{N}_./@-]*$/u;

const path = z
  .string()
  .refine((text) => !text.includes("${{"))
  .optional();
const choicesSchema = z.object({
  kind: z.enum(kinds),
  actionRef: z.string().regex(actionRefPattern),
  branch: z.string().regex(branchPattern).optional(),
  config: path,
  settings: path,
});

/** What one sync was told or worked out, and the next one keeps. */
export type Choices = z.output<typeof choicesSchema>;

interface Stamp {
  choices?: Choices;
  isEdited: boolean;
}

const notice =
  "# Written by `api-steward workflows sync`, which updates this file for as long as nobody edits it.";
const stampLine = /^# api-steward:(\w+) (.*)\n/m;

/** The stamp holds a hash of all the rest, so a file itself tells whether it was edited. */
export function stamped(body: string, choices: Choices): string {
  const json = JSON.stringify(choices);
  return `${notice}\n# api-steward:${hashOf(`${notice}\n${body}`, json)} ${json}\n${body}`;
}

/** Undefined for a file that sync did not write. */
export function stampOf(text: string): Stamp | undefined {
  const [line, hash, json = ""] = stampLine.exec(text) ?? [];
  if (line === undefined) return undefined;
  return { choices: parseChoices(json), isEdited: hash !== hashOf(text.replace(line, ""), json) };
}

/** Space at the end of a file is no edit. */
function hashOf(text: string, json: string): string {
  return sha256(`${json}\n${text.trimEnd()}`).slice(0, 16);
}

function parseChoices(json: string): Choices | undefined {
  try {
    return choicesSchema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
