import picocolors from "picocolors";
import { numeral, plural } from "../model/words.ts";
import { renderMarkdown } from "../report/markdown.ts";
import { code, link, prose, tableRow } from "../report/markdown/escape.ts";
import { printable, printableLines } from "../report/plain.ts";
import { renderText, type TextOptions } from "../report/text.ts";
import type { History } from "./history.ts";
import type { ReleaseResult } from "./result.ts";

type Outcome = ReleaseResult["apis"][number];

function isFailure({ status }: Outcome): boolean {
  return status === "refused" || status === "error";
}

function sentenceOf(api: Outcome, { pushed }: ReleaseResult, name: (text: string) => string): string {
  if ("reason" in api) return api.reason;
  if ("branch" in api) {
    const what = `${plural(api.files.length, "file")} to ${name(api.repository)}`;
    const then = api.version ? `to be released as ${name(api.version)}` : "which need no release";
    const pull = api.pullRequest && ` Pull request #${api.pullRequest.number} is ${api.pullRequest.outcome}.`;
    return `${api.pullRequest ? "Brings" : "Would bring"} ${what}, ${then}.${pull ?? ""}`;
  }
  const life = [
    api.lifecycle,
    api.successor && `successor ${name(api.successor)}`,
    api.sunset && `sunset ${api.sunset}`,
  ];
  const verb = api.status === "planned" ? "Would tag" : pushed.includes(api.tag) ? "Pushed" : "Tagged";
  return `${verb} ${name(api.tag)} (${life.filter(Boolean).join(", ")}).`;
}

function urlOf(api: Outcome, { published }: ReleaseResult): string | undefined {
  return "branch" in api ? api.pullRequest?.url : published.find(({ tag }) => tag === api.tag)?.url;
}

/** What an earlier run left undone, and this one did. */
function finishedOf({ apis, pushed, published }: ReleaseResult, name: (text: string) => string): string[] {
  const isOld = (tag: string): boolean => !apis.some((api) => api.status === "released" && api.tag === tag);
  return [
    ...pushed.filter(isOld).map((tag) => `Pushed the earlier tag ${name(tag)}.`),
    ...published.filter(({ tag }) => isOld(tag)).map(({ tag }) => `Published the notes of ${name(tag)}.`),
  ];
}

export function renderResultText(result: ReleaseResult, options: TextOptions): string {
  const { quiet, verbose } = options;
  const paint = picocolors.createColors(options.color);
  const isListed = (api: Outcome): boolean =>
    quiet ? isFailure(api) : verbose || api.status !== "unchanged" || result.apis.length <= 5;
  const lines = result.apis.filter(isListed).flatMap((api) => {
    const tint = isFailure(api) ? paint.red : "reason" in api ? paint.dim : paint.green;
    const showsNotes = "notes" in api && (verbose || api.status === "planned");
    const details = [
      ...printableLines(sentenceOf(api, result, String)),
      ...(verbose && "files" in api ? api.files.map(printable) : []),
      ...[urlOf(api, result) ?? []].flat().map(printable),
      ...(showsNotes
        ? ["", ...printableLines(api.notes).map((line) => paint.dim(`| ${line}`.trimEnd()))]
        : []),
    ];
    return [
      `${tint(api.status)} ${paint.bold(printable(api.id))}`,
      ...details.map((line) => line && `  ${line}`),
    ];
  });
  const unlisted = result.apis.filter((api) => !isListed(api)).length;
  const extras = [
    ...(unlisted > 0 ? [`${plural(unlisted, "API")} unchanged.`] : []),
    ...finishedOf(result, printable),
    ...result.notices.map((notice) => `${paint.yellow("Notice:")} ${printable(notice)}`),
  ];
  const text = [
    ...(result.report ? [renderText(result.report, options)] : []),
    ...lines,
    ...(quiet ? [] : extras),
    ...(result.error ? [`${paint.red("error:")} ${printable(result.error.message)}`] : []),
  ];
  return text.map((line) => `${line}\n`).join("");
}

/** A summary takes a megabyte. */
const [maxRows, maxNotices, maxReportBytes] = [200, 50, 400_000];

export function renderResultMarkdown(result: ReleaseResult): string {
  const listed = result.apis
    .filter(({ status }) => status !== "unchanged")
    .sort((a, b) => Number(isFailure(b)) - Number(isFailure(a)));
  const rows = listed.slice(0, maxRows).map((api) => {
    const status = `${isFailure(api) ? "❌ " : ""}${link(api.status, urlOf(api, result))}`;
    return tableRow([
      code(api.id),
      status,
      "reason" in api ? prose(api.reason) : sentenceOf(api, result, code),
    ]);
  });
  const unchanged = result.apis.length - listed.length;
  const blocks = [
    "### Releases",
    result.error && `❌ ${prose(result.error.message)}`,
    rows.length > 0 &&
      [tableRow(["API", "Outcome", "Details"]), tableRow([":--", ":--", ":--"]), ...rows].join("\n"),
    listed.length > maxRows && `The log has ${numeral(listed.length - maxRows)} more.`,
    unchanged > 0 && `${plural(unchanged, "API")} unchanged.`,
    ...finishedOf(result, code).slice(0, maxNotices),
    ...result.notices.slice(0, maxNotices).map((notice) => `⚠️ ${prose(notice)}`),
    result.report && renderMarkdown(result.report, { maxBytes: maxReportBytes }),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

export function renderHistory({ apis, notices }: History, { color }: Pick<TextOptions, "color">): string {
  const paint = picocolors.createColors(color);
  const lines = apis.flatMap(({ id, releases }) => {
    const width = Math.max(...releases.map(({ version }) => version.length));
    const rows = releases.map(({ version, date = "", lifecycle, tag, successor, sunset }) => {
      const end = [successor && `successor ${successor}`, sunset && `sunset ${sunset}`]
        .filter(Boolean)
        .join(", ");
      return printable([version.padEnd(width), date, lifecycle.padEnd(12), tag, end].join("  ").trimEnd());
    });
    return [
      paint.bold(printable(id)),
      ...(rows.length > 0 ? rows : ["No releases."]).map((row) => `  ${row}`),
    ];
  });
  return [...lines, ...notices.map((notice) => `${paint.yellow("Notice:")} ${notice}`)]
    .map((line) => `${line}\n`)
    .join("");
}
