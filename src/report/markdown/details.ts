import type { ApiReport, Report } from "../../model/report.ts";
import { capitalize, firstOf, joinWords, numeral } from "../../model/words.ts";
import { byImportance, changelogSections, type Entry, type Selection, type Standing } from "../entries.ts";
import { payloadLines } from "../payload.ts";
import { contentsOf, exampleCaption, nextVersionOf, repositoryName, stateOf } from "../wording.ts";
import { code, codeBlock, htmlCode, link, prose } from "./escape.ts";

export type LinkTo = (file: string, line: number, side: "old" | "new") => string | undefined;

interface Section extends Selection {
  api: ApiReport;
}

/** Which entries there is room for. */
interface Shown {
  entries: ReadonlySet<Entry>;
  payloads: ReadonlySet<Entry>;
  linkTo?: LinkTo;
}

const maxUnfolded = 8;

const icons: Record<Standing, string> = {
  blocks: "❌",
  breaks: "⚠️",
  excused: "☑️",
  warns: "⚠️",
  informs: "ℹ️",
  safe: "✅",
};

/** Most important first, and within one standing an entry of each API in turn, so that none crowds out the rest. */
export function rankEntries(sections: readonly Selection[]): Entry[] {
  return sections
    .flatMap(({ listed }) => listed.map((entry, turn) => ({ entry, turn })))
    .sort((first, second) => byImportance(first.entry, second.entry) || first.turn - second.turn)
    .map(({ entry }) => entry);
}

function listItem(entry: Entry, headline: string, { payloads, linkTo }: Shown): string {
  const { source, side, operations, example, exempt } = entry;
  const { file, line, accepted } = source;
  const place = link(code(line > 0 ? `${file}:${line}` : file), linkTo?.(file, line, side));
  const lines = [headline, `${place}${side === "old" ? " in the baseline" : ""} · ${code(source.rule)}`];
  if (accepted) lines.push(`Accepted by ${prose(accepted.by, 200)}: ${prose(accepted.reason, 500)}`);
  if (exempt !== undefined) lines.push(`Exempt: ${prose(exempt, 500)}`);
  let payload: string[] = [];
  if (payloads.has(entry)) {
    if (operations.length > 0) lines.push(`Reaches ${firstOf(operations, 4, code)}`);
    if ("diff" in source && source.diff) payload = codeBlock("diff", source.diff.split("\n"));
    if (example) {
      lines.push(`${exampleCaption(example)}:`);
      payload = codeBlock("json", payloadLines(example.value, 2000));
    }
  }
  // Two spaces break a line in a comment and in a job summary alike.
  return [`- ${lines.join("  \n  ")}`, ...payload].join("\n  ");
}

function remarkOf({ remark }: Entry): string {
  return remark ? ` (${remark})` : "";
}

function unlistedBlocks({ listed, counted }: Selection, shown: number): string[] {
  const rest = listed.length - shown;
  const phrases = [...(rest > 0 ? [`${numeral(rest)} more for lack of room`] : []), ...counted];
  return phrases.length > 0 ? [`Not listed: ${firstOf(phrases, 8, prose)}.`] : [];
}

export function foldedBlocks(section: Section, shown: Shown): string[] {
  return fold(`${htmlCode(section.api.id)}: ${joinWords(contentsOf([section.api]))}`, section, shown);
}

export function repositoryBlocks({ findings }: Report, section: Selection, shown: Shown): string[] {
  return fold(`${repositoryName}: ${joinWords(contentsOf([{ changes: [], findings }]))}`, section, shown);
}

function fold(summary: string, section: Selection, shown: Shown): string[] {
  const entries = section.listed.filter((entry) => shown.entries.has(entry));
  if (entries.length === 0) return [];
  const items = entries.map((entry) => {
    const label = `${icons[entry.standing]} **${capitalize(entry.label)}**${remarkOf(entry)}`;
    return listItem(entry, `${label} · ${prose(entry.source.message)}`, shown);
  });
  // A few things that block are what the reader came for, with their payloads.
  const isOpen = entries[0]?.standing === "blocks" && shown.entries.size <= maxUnfolded;
  return [
    `<details${isOpen ? " open" : ""}>\n<summary>${summary}</summary>`,
    ...items,
    ...unlistedBlocks(section, entries.length),
    "</details>",
  ];
}

export function changelogBlocks(section: Section, shown: Shown): string[] {
  const { api, listed } = section;
  const entries = listed.filter((entry) => shown.entries.has(entry));
  const state = stateOf(api, code);
  const next = nextVersionOf(api, code);
  const isUnchanged = listed.length === 0 && api.status === "passed" && state === undefined;
  return [
    `### ${code(api.id)}${state ? ` (${state})` : ""}`,
    ...(next ? [`Next version: ${next}`] : []),
    ...(isUnchanged ? ["No change to the contract."] : []),
    ...changelogSections(entries).flatMap(([heading, part]) => [
      `#### ${capitalize(heading)}`,
      ...part.map((entry) => listItem(entry, (prose(entry.source.message) || "–") + remarkOf(entry), shown)),
    ]),
    ...unlistedBlocks(section, entries.length),
  ];
}
