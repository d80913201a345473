import type { FileEdit } from "../../consumer/draft/draft.ts";
import type { Impact, Mention } from "../../consumer/impact/impact.ts";
import type { Built } from "../../consumer/plan/build.ts";
import type { Plan, Step } from "../../consumer/plan/plan.ts";
import { labelOf } from "../../consumer/upstream/listing.ts";
import { firstOf, numeral, plural } from "../../model/words.ts";
import { unifiedDiff } from "../../workspace/diff.ts";
import { decodeText } from "../../workspace/text.ts";

interface Options {
  dryRun?: boolean;
  verbose?: boolean;
}

function diffOf({ file, before, after }: FileEdit): string {
  return unifiedDiff(file, before && decodeText(before), decodeText(after));
}

/** The plan's `files`, as its JSON has them. */
export function fileDiffs(edits: readonly FileEdit[]): { file: string; diff: string }[] {
  return edits.map((edit) => ({ file: edit.file, diff: diffOf(edit) }));
}

export function planLines({ steps, edits, refresh }: Plan, { dryRun, verbose }: Options): string[] {
  const some: Some = (lines, most, indent, unlisted = 0) => {
    const shown = verbose || lines.length <= most + 1 ? lines : lines.slice(0, most);
    const more = lines.length - shown.length + unlisted;
    return [
      ...shown,
      ...(more > 0 ? [`… and ${numeral(more)} more${verbose ? "" : " (see --verbose)"}`] : []),
    ].map((line) => indent + line);
  };
  const files = plural(edits.length, "file");
  const commands = refresh.map(
    ({ lockFile, folder, command }) => `  ${lockFile}: \`${command.join(" ")}\`${folder && ` in ${folder}`}`,
  );
  return [
    ...steps.flatMap((step) => stepLines(step, some)),
    ...(dryRun
      ? [
          ...edits.flatMap((edit) => diffOf(edit).slice(0, -1).split("\n")),
          `Would change ${files}. Nothing was written.`,
        ]
      : [
          `Changed ${files}:`,
          ...some(
            edits.map(({ file }) => file),
            20,
            "  ",
          ),
        ]),
    ...(commands.length > 0
      ? [dryRun ? "The lock files would need:" : "Now refresh the lock files:", ...commands]
      : []),
  ];
}

type Some = (lines: string[], most: number, indent: string, unlisted?: number) => string[];

function stepLines({ from, to, renames, leftovers, impact, operationIds }: Step, some: Some): string[] {
  const target = labelOf(to.id, to.version);
  if (!from) return [`${target} (${to.lifecycle})${operationIds ? `: ${operationIds.join(", ")}` : ""}`];
  const state = `${from.lifecycle}${from.sunset ? `, ${from.lifecycle === "sunset" ? "since" : "until"} ${from.sunset}` : ""}`;
  const left = leftovers.map((each) =>
    each.isGenerated ? `${each.file} (generate it again)` : mentionLine(each),
  );
  return [
    `${labelOf(from.id, from.version)} (${state}) → ${target} (${to.lifecycle})`,
    ...renames.map((each) => `  ${each.ecosystem.padEnd(6)} ${each.from} → ${each.to}`),
    ...(impact ? impactLines(impact, operationIds, some) : []),
    ...(left.length > 0 ? ["  Still under the old name:", ...some(left, 10, "    ")] : []),
    "",
  ];
}

function impactLines({ state, changes }: Impact, operationIds: string[] | undefined, some: Some): string[] {
  if (state === "unknown") return ["  What breaks is not known."];
  const scope = `${operationIds ? ` in ${firstOf(operationIds, 3, String)}` : ""}${state === "partial" ? ", as far as it was compared" : ""}`;
  if (changes.length === 0) return [`  Nothing breaks${scope}.`];
  // What this repository names comes first.
  const blocks = changes
    .toSorted((a, b) => Number(a.mentions.length === 0) - Number(b.mentions.length === 0))
    .map(({ impact, message, operations, mentions, unlisted }) => ({
      head: `${impact.padEnd(9)} ${message}${operations.length > 0 ? ` (${firstOf(operations, 2, withoutPackage)})` : ""}`,
      body: some(mentions.map(mentionLine), 5, " ".repeat(14), unlisted),
    }));
  const heads = some(
    blocks.map(({ head }) => head),
    30,
    "    ",
  );
  return [
    `  What may break${scope}:`,
    ...heads.flatMap((head, index) => [
      head,
      ...(head.trim().startsWith("…") ? [] : (blocks[index]?.body ?? [])),
    ]),
  ];
}

function withoutPackage(operation: string): string {
  return operation.replace(/^[\w.]+\.(?=\w+\/\w+$)/, "");
}

function mentionLine({ file, line, text }: Mention): string {
  return `${file}:${line}  ${text}`;
}

export function builtLine({ id, cycle, file, outcome, artifact }: Built): string {
  const what = artifact ? `${artifact.name} ${artifact.version.replace(/^v/, "")}` : "no artifact";
  return `${id} (${cycle}): ${what}${artifact ? `, ${outcome === "added" ? "added to" : `${outcome} in`} ${file}` : ""}`;
}
