import type { Report } from "../model/report.ts";
import { joinWords, numeral, plural } from "../model/words.ts";
import { selectEntries, selectRepositoryEntries } from "./entries.ts";
import {
  changelogBlocks,
  foldedBlocks,
  type LinkTo,
  rankEntries,
  repositoryBlocks,
} from "./markdown/details.ts";
import { consumerBlocks, pinBlocks } from "./markdown/ends.ts";
import { code, codeBlock, link } from "./markdown/escape.ts";
import { noteBlocks, notesOf, tableBlocks, toneIcons } from "./markdown/overview.ts";
import { type Room, shrinkingRooms } from "./markdown/room.ts";
import { outcomeOf, tones, verdictOf } from "./verdict.ts";
import { acceptYaml, type WaysOut, waysOutOf } from "./ways-out.ts";
import { baselineOf, comparesVersions, contentsOf } from "./wording.ts";

export interface MarkdownOptions {
  /** In UTF-16 code units. With neither limit, nothing is left out. */
  maxLength?: number;
  /** In UTF-8. */
  maxBytes?: number;
  linkTo?: LinkTo;
  /** Where to send the reader when something had to be left out. */
  fullReportUrl?: string;
  /** Whether a bot reads commands in the comments. */
  takesCommands?: boolean;
}

function waysOutBlocks(ways: WaysOut, limit: number): string[] {
  const rest = ways.acceptable.length - limit;
  const yaml = acceptYaml(ways.acceptable.slice(0, limit));
  if (rest > 0) yaml.push(`  # and ${numeral(rest)} more: \`api-steward check\` prints them all`);
  const entries = codeBlock("yaml", yaml);
  if (ways.others.length === 0) return [`#### ${ways.intro}`, ways.accept, entries.join("\n")];
  // A long block would push the other ways out of sight.
  const summary = `<summary>${numeral(ways.acceptable.length)} entries</summary>`;
  const block = yaml.length > 12 ? ["<details>", summary, "", ...entries, "", "</details>"] : entries;
  return [
    `#### ${ways.intro}`,
    [`1. ${ways.accept}`, ...block.map((line) => line && `   ${line}`)].join("\n"),
    ...ways.others.map((way, index) => `${index + 2}. ${way}`),
  ];
}

function headingOf(report: Report): string {
  const { tone, text } = verdictOf(report);
  if (report.command === "diff")
    return `## API changes\n\n${tone === "passed" ? "" : `${toneIcons[tone]} `}${text}.`;
  return `### ${toneIcons[tone === "noted" ? "passed" : tone]} ${text}`;
}

/** Works out once what every size shares, and returns a function that writes the report in a given room. */
function writerOf(
  report: Report,
  { linkTo, fullReportUrl, takesCommands }: MarkdownOptions,
): (room: Room) => string[] {
  const { command } = report;
  const rows = report.apis
    .map((api) => ({ api, outcome: outcomeOf(api, command), ...selectEntries(api, command, false) }))
    .sort((first, second) => tones.indexOf(first.outcome.tone) - tones.indexOf(second.outcome.tone));
  const repository = selectRepositoryEntries(report, false);
  const ranked = rankEntries([repository, ...rows]);
  const notes = notesOf(report);
  const ways = waysOutOf(report, code, takesCommands);
  const baseline = baselineOf(report, code);
  const contents = comparesVersions(command) && command !== "diff" ? joinWords(contentsOf(report.apis)) : "";
  const footer = ["api-steward", baseline && `compared with ${baseline}`, contents]
    .filter(Boolean)
    .join(" · ");
  const fullReport = fullReportUrl
    ? `See ${link("the full report", fullReportUrl)}.`
    : `\`api-steward ${command}\` prints it all.`;

  return (room) => {
    const entries = new Set(ranked.slice(0, room.entries));
    const shown = { entries, payloads: new Set(ranked.slice(0, room.payloads)), linkTo };
    const omitted = ranked.length - entries.size;
    const what = omitted > 0 ? `, leaving out ${numeral(omitted)} of ${plural(ranked.length, "item")}` : "";
    const body =
      command === "diff"
        ? [
            ...noteBlocks(notes, room.notes),
            ...rows.slice(0, room.apis).flatMap((row) => changelogBlocks(row, shown)),
          ]
        : [
            ...tableBlocks(rows, command, room.apis),
            ...pinBlocks(report, room.apis, linkTo),
            ...noteBlocks(notes, room.notes),
            ...consumerBlocks(
              rows.map(({ api }) => api),
              room,
            ),
            ...repositoryBlocks(report, repository, shown),
            ...rows.flatMap((row) => foldedBlocks(row, shown)),
          ];
    return [
      ...body,
      ...(room.payloads === Infinity ? [] : [`✂️ Shortened to fit${what}. ${fullReport}`]),
      ...(ways ? waysOutBlocks(ways, room.acceptEntries) : []),
      `<sub>${footer}</sub>`,
    ];
  };
}

export function renderMarkdown(report: Report, options: MarkdownOptions = {}): string {
  const { maxLength = Infinity, maxBytes = Infinity } = options;
  const fits = (text: string): boolean => text.length <= maxLength && Buffer.byteLength(text) <= maxBytes;
  const heading = headingOf(report);
  const write = writerOf(report, options);
  for (const room of shrinkingRooms()) {
    const markdown = `${[heading, ...write(room)].join("\n\n")}\n`;
    if (fits(markdown)) return markdown;
  }
  return fits(`${heading}\n`) ? `${heading}\n` : "";
}
