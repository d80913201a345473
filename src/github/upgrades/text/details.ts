// What a pull request changes, and what is left for people to do.
import type { Refresh } from "../../../consumer/ecosystems/ecosystem.ts";
import type { Impact } from "../../../consumer/impact/impact.ts";
import type { Plan, Step } from "../../../consumer/plan/plan.ts";
import { labelOf } from "../../../consumer/upstream/listing.ts";
import { firstOf, joinWords, plural, tally } from "../../../model/words.ts";
import { code, codeBlock, prose, tableRow } from "../../../report/markdown/escape.ts";
import { payloadLines } from "../../../report/payload.ts";
import { count, printableLines } from "../../../report/plain.ts";
import type { StaleLock } from "../state.ts";
import { type LinkToLine, listed, task } from "./checklist.ts";

interface Details {
  step: Step;
  plan: Pick<Plan, "refresh" | "warnings">;
  staleLocks: readonly StaleLock[];
  linkTo: LinkToLine;
}

type Change = Impact["changes"][number];

/** Shrinks to fit: each list is cut, and counts what it leaves out. */
export function detailsOf({ step, plan, staleLocks, linkTo }: Details, maxLength: number): string {
  const warnings = [...(step.impact?.warnings ?? []), ...plan.warnings];
  for (let room = 400; ; room = Math.floor(room * 0.7)) {
    const text = [
      moveTable(step),
      lockSection(plan.refresh, staleLocks, room),
      step.impact ? impactSection(step.impact, step.operationIds, linkTo, room) : [],
      section(
        "Still under the old name",
        listed(
          step.leftovers,
          room,
          (each) =>
            task(each.isGenerated ? { ...each, text: "" } : each, linkTo) +
            (each.isGenerated ? ": generate it again" : ""),
        ),
      ),
      section(
        "Warnings",
        listed(warnings, Math.ceil(room / 10), (warning) => `- ${prose(warning)}`),
      ),
    ]
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join("\n"))
      .join("\n\n");
    if (text.length <= maxLength || room === 0) return text;
  }
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [`### ${title}`, "", ...lines] : [];
}

function moveTable({ from, to, renames }: Step): string[] {
  const end = (api: Step["to"] | undefined): string =>
    api ? `${code(labelOf(api.id, api.version))} (${api.lifecycle})` : "";
  return [
    tableRow(["", "From", "To"]),
    "| :- | :- | :- |",
    tableRow(["API", end(from), end(to)]),
    ...renames.slice(0, 20).map((each) => tableRow([each.ecosystem, code(each.from), code(each.to)])),
  ];
}

function lockSection(refresh: readonly Refresh[], stale: readonly StaleLock[], room: number): string[] {
  const left = refresh.filter((each) => stale.some(({ lockFile }) => lockFile === each.lockFile));
  if (left.length === 0) return [];
  const failures = stale.filter(({ failure }) => failure !== undefined);
  const intro =
    failures.length > 0
      ? "**Not ready: a lock file could not be refreshed.** The new package may not be published yet. Each run tries again."
      : "These are out of date, as no package manager was run. Run the commands on this branch before you merge.";
  return section("Lock files", [
    intro,
    "",
    ...listed(left, Math.max(room, 3), ({ lockFile, folder, command }) => {
      const { failure } = failures.find((each) => each.lockFile === lockFile) ?? {};
      const line = `- [ ] ${code(lockFile)}: ${code(command.join(" "))}${folder && ` in ${code(folder)}`}`;
      return [line, ...(failure ? indented(codeBlock("text", printableLines(failure))) : [])];
    }),
  ]);
}

function impactSection(
  { state, changes }: Impact,
  operationIds: readonly string[] | undefined,
  linkTo: LinkToLine,
  room: number,
): string[] {
  const title = "What may break";
  if (state === "unknown") return section(title, ["**Not known:** the two contracts were not compared."]);
  const scope =
    (operationIds ? ` in ${firstOf(operationIds, 5, code)}` : "") +
    (state === "partial" ? ", as far as the contracts could be compared" : "");
  if (changes.length === 0) return section(title, [`Nothing${scope}.`]);
  const breaking = count(changes, ({ impact }) => impact === "breaking");
  const sum = tally({ "breaking change": breaking, "dangerous change": changes.length - breaking });
  const named = changes.filter(({ mentions }) => mentions.length > 0);
  const others = changes.filter(({ mentions }) => mentions.length === 0);
  const show = (change: Change): string[] => changeLines(change, linkTo, room);
  const rest = listed(others, room, show);
  const found =
    named.length > 0
      ? "Tick each line once it is right. They were found by their text, so a name that is built at run time is missing."
      : "A search of this repository's code for the names in them found no line.";
  return section(title, [
    `${joinWords(sum)}${scope}. ${found}`,
    "",
    ...listed(named, room, show),
    ...(named.length > 0 && others.length > 0
      ? [
          "",
          `<details><summary>${plural(others.length, "change")} that no line names</summary>`,
          "",
          ...rest,
          "",
          "</details>",
        ]
      : rest),
  ]);
}

function changeLines(change: Change, linkTo: LinkToLine, room: number): string[] {
  const { impact, message, operations, example, mentions, unlisted } = change;
  const label = impact === "breaking" ? "❌ **Breaking**" : "⚠️ **Dangerous**";
  const reach = operations.length > 0 ? ` (${firstOf(operations, 3, code)})` : "";
  const sample =
    example && room > 100
      ? [
          "",
          example.direction === "request" ? "This is now rejected:" : "For example:",
          ...codeBlock("json", payloadLines(example.value, 600)),
        ]
      : [];
  return [
    `- ${label} · ${prose(message)}${reach}`,
    ...indented([
      ...listed(mentions, Math.ceil(room / 4), (each) => task(each, linkTo), unlisted),
      ...sample,
    ]),
  ];
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}
