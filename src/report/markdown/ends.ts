import { promiseWording } from "../../model/lifecycle.ts";
import type { ApiReport, Report } from "../../model/report.ts";
import { capitalize, plural } from "../../model/words.ts";
import { consumerLines, consumersSummary, pinEndOf, pinName, pinOutcomeOf, pinStateOf } from "../ends.ts";
import { tones } from "../verdict.ts";
import type { LinkTo } from "./details.ts";
import { code, link, prose, tableRow } from "./escape.ts";
import { toneIcons } from "./overview.ts";
import type { Room } from "./room.ts";

const maxUnfolded = 10;

export function pinBlocks({ pins = [] }: Report, limit: number, linkTo?: LinkTo): string[] {
  const rows = pins
    .map((pin) => ({ pin, ...pinOutcomeOf(pin) }))
    .sort((first, second) => tones.indexOf(first.tone) - tones.indexOf(second.tone))
    .slice(0, limit)
    .map(({ pin, tone, text }) => [
      `${link(code(pinName(pin)), linkTo?.(pin.file, pin.line, "new"))} (${pinStateOf(pin, code)})`,
      [pin.lifecycle ?? "unknown", ...pinEndOf(pin, code)].join(", "),
      pin.promise ? capitalize(promiseWording[pin.promise]) : "–",
      `${toneIcons[tone]} ${tone === "failed" ? `**${text}**` : text}`,
    ]);
  if (rows.length === 0) return [];
  const headings = ["Pin", "Lifecycle", "Promise", "Result"];
  const rest = pins.length - rows.length;
  return [
    [headings, headings.map(() => ":--"), ...rows].map(tableRow).join("\n"),
    ...(rest > 0 ? [`And ${plural(rest, "more pin")}.`] : []),
  ];
}

export function consumerBlocks(apis: readonly ApiReport[], room: Room): string[] {
  const all = apis.flatMap(({ id, consumers }) => (consumers ? [{ id, consumers }] : []));
  const rest = all.length - room.notes;
  const blocks = all.slice(0, room.notes).flatMap(({ id, consumers }) => {
    const lines = consumerLines(consumers, { name: code, prose }, room.notes).map((line) => `- ${line}`);
    const list = lines.length > 0 ? [lines.join("\n")] : [];
    return [
      `🎯 **Who is hit** in ${code(id)}: ${consumersSummary(consumers)}`,
      ...(lines.length > maxUnfolded
        ? ["<details>\n<summary>The repositories</summary>", ...list, "</details>"]
        : list),
    ];
  });
  return [...blocks, ...(rest > 0 ? [`Who is hit is not shown for ${plural(rest, "API")}.`] : [])];
}
