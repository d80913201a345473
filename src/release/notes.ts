import { promiseOf, promiseWording } from "../model/lifecycle.ts";
import type { Report } from "../model/report.ts";
import { renderMarkdown } from "../report/markdown.ts";
import { code } from "../report/markdown/escape.ts";
import type { TagFacts } from "./plan.ts";

/** GitHub takes 125,000 characters. */
const maxChangelogLength = 120_000;

/** A release's notes. `report` compares it with the release before, and may hold other APIs too. */
export function notesOf(facts: TagFacts, report?: Report): string {
  const { id, version, lifecycle, successor, sunset, previous } = facts;
  const promise = promiseWording[promiseOf(lifecycle, version.split(".")[0])];
  const standing = [
    `${code(id)} ${code(version)} is **${lifecycle}**, ${promise}.`,
    ...(successor ? [`Its successor is ${code(successor)}.`] : []),
    ...(sunset ? [`Its sunset date is ${sunset}.`] : []),
  ];
  return `${standing.join(" ")}\n\n${previous ? changelogOf(id, previous, report) : "This is the first release of its line.\n"}`;
}

function changelogOf(id: string, previous: string, report: Report | undefined): string {
  const api = report?.apis.find((candidate) => candidate.id === id);
  if (!report || !api || api.bump === "none") return `The schemas are those of ${code(previous)}.\n`;
  const skipped = api.skipped.filter(({ check }) => check === "breaking");
  if (api.changes.length === 0 && skipped.length === 0 && api.status !== "error")
    return `The schemas were edited, and mean the same as in ${code(previous)}.\n`;
  const changes = api.changes.map((change) => ({ ...change, blocked: false }));
  const status = api.status === "error" ? "error" : skipped.length > 0 ? "partial" : "passed";
  const changelog = renderMarkdown(
    {
      ...report,
      ok: true,
      command: "diff",
      baseline: { name: previous },
      notices: [],
      apis: [{ ...api, status, skipped, changes, findings: [], newLine: undefined }],
    },
    { maxLength: maxChangelogLength },
  );
  // The version is no longer the next one, and the first line has named the API.
  return changelog.replace(/^Next version: .*\n\n/m, "").replace(/^### .*\n\n/m, "");
}
