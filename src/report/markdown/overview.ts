import { promiseWording } from "../../model/lifecycle.ts";
import type { ApiReport, Change, Command, Report } from "../../model/report.ts";
import { capitalize, firstOf, plural } from "../../model/words.ts";
import type { Tone, Verdict } from "../verdict.ts";
import {
  brokenPromiseOf,
  comparesVersions,
  errorOf,
  lifecycleMoveOf,
  nextVersionOf,
  skippedNames,
  stateOf,
} from "../wording.ts";
import { code, prose, tableRow } from "./escape.ts";

export const toneIcons: Record<Tone, string> = {
  error: "🛑",
  failed: "❌",
  partial: "⚠️",
  noted: "⚠️",
  passed: "✅",
};

interface Row {
  api: ApiReport;
  outcome: Verdict;
}

function cellsOf({ api, outcome }: Row, command: Command): Record<string, string> {
  const state = stateOf(api, code);
  const name = code(api.id) + (state ? ` (${state})` : "");
  const result = `${toneIcons[outcome.tone]} ${outcome.tone === "failed" ? `**${outcome.text}**` : outcome.text}`;
  if (!comparesVersions(command)) return { API: name, Result: result };

  const assumed = api.lifecycleSource === "assumed" ? " (assumed)" : "";
  const move = api.nextLifecycle && api.nextLifecycle !== api.lifecycle ? ` → ${api.nextLifecycle}` : "";
  const promise = {
    Lifecycle: api.lifecycle + assumed + move,
    Promise: capitalize(promiseWording[api.promise]),
    "Kept?": result,
  };
  const next = { "Next version": nextVersionOf(api, code) ?? "–" };
  if (command === "semver suggest") return { API: name, Bump: api.bump, ...next, ...promise };
  return { API: name, ...promise, ...next };
}

export function tableBlocks(rows: readonly Row[], command: Command, limit: number): string[] {
  const shown = rows.slice(0, limit).map((row) => cellsOf(row, command));
  const [first] = shown;
  if (!first) return [];
  const headings = Object.keys(first);
  const lines = [headings, headings.map(() => ":--"), ...shown.map((cells) => Object.values(cells))];
  const rest = rows.length - shown.length;
  return [lines.map(tableRow).join("\n"), ...(rest > 0 ? [`And ${plural(rest, "more API")}.`] : [])];
}

/** One note for each distinct sentence, naming the APIs that it holds for. */
function grouped<Item extends { id: string }>(
  apis: readonly Item[],
  sentencesOf: (api: Item) => string[],
  write: (names: string, sentence: string) => string,
): string[] {
  const ids = new Map<string, string[]>();
  for (const api of apis) {
    for (const sentence of sentencesOf(api)) {
      const names = ids.get(sentence) ?? [];
      names.push(api.id);
      ids.set(sentence, names);
    }
  }
  return [...ids].map(([sentence, names]) => write(firstOf(names, 3, code), sentence));
}

function excusesOf({ accepted, exempt }: Pick<Change, "accepted" | "exempt">): string[] {
  return [
    ...(accepted ? [`**accepted** by ${prose(accepted.by, 200)}: ${prose(accepted.reason, 500)}`] : []),
    ...(exempt === undefined ? [] : [`**exempt**: ${prose(exempt, 500)}`]),
  ];
}

/** What must not hide in a fold, by kind. */
export function notesOf({ apis, command, findings, notices, pins = [] }: Report): Record<string, string[]> {
  return {
    error: grouped(
      apis,
      (api) => [errorOf(api) ?? []].flat(),
      (names, cause) => `🛑 **Could not check** ${names}: ${prose(cause)}`,
    ),
    "skipped check": grouped(
      apis,
      (api) => api.skipped.map(({ check, reason }) => `${skippedNames[check]} did not run: ${reason}`),
      (names, sentence) => `⚠️ **Skipped** for ${names}. ${prose(sentence)}`,
    ),
    "skipped pin": grouped(
      pins,
      (pin) => pin.skipped.map(({ reason }) => reason),
      (names, reason) => `⚠️ **Skipped** for the pin of ${names}. ${prose(reason)}`,
    ),
    promise: grouped(
      comparesVersions(command) && command !== "diff" ? apis : [],
      (api) => [brokenPromiseOf(api) ?? []].flat(),
      (names, sentence) => `🤝 Consumers of ${names} ${sentence}`,
    ),
    acceptance: [
      ...findings.flatMap((finding) =>
        excusesOf(finding).map((excuse) => `☑️ In ${code(finding.file)}, ${excuse}`),
      ),
      ...grouped(
        apis,
        (api) => [...new Set([...api.changes, ...api.findings].flatMap(excusesOf))],
        (names, excuse) => `☑️ In ${names}, ${excuse}`,
      ),
    ],
    notice: notices.map((notice) => `ℹ️ ${prose(notice)}`),
    "lifecycle move": apis.flatMap((api) => {
      const move = lifecycleMoveOf(api, code);
      return move ? [`🔄 ${code(api.id)} ${move}`] : [];
    }),
  };
}

export function noteBlocks(notes: Record<string, string[]>, limit: number): string[] {
  return Object.entries(notes).flatMap(([kind, all]) => {
    const rest = all.length - limit;
    const counted = `${plural(rest, limit > 0 ? `more ${kind}` : kind)} not shown.`;
    return [...all.slice(0, limit), ...(rest > 0 ? [counted] : [])];
  });
}
