import * as z from "zod";
import { runChecks } from "../../check/run.ts";
import { createEnds } from "../../ends/ends.ts";
import { stringifyJson } from "../../model/json.ts";
import type { Change, Finding } from "../../model/report.ts";
import { shorten } from "../../report/plain.ts";
import { verdictOf } from "../../report/verdict.ts";
import { defineTool, lifecycle, promise, words } from "./tool.ts";

const fact = {
  rule: z.string(),
  blocked: z.boolean(),
  message: z.string(),
  file: z.string(),
  line: z.int(),
  fingerprint: z.string(),
};
const finding = z.object({ ...fact, severity: z.enum(["error", "warning", "info"]) });
const change = z.object({
  ...fact,
  impact: z.enum(["breaking", "dangerous", "safe"]),
  side: z.enum(["old", "new"]).describe("With old, file and line are the baseline's."),
  operations: z.array(z.string()),
  example: z.string().optional().describe("JSON that only one of the two versions accepts."),
});
const judged = {
  id: z.string(),
  status: z.enum(["passed", "failed", "partial", "error"]),
  skipped: z.array(z.object({ check: z.string(), reason: z.string() })),
  successor: z.string().optional(),
  sunset: z.string().optional(),
};
const api = z.object({
  ...judged,
  lifecycle,
  promise,
  error: z.object({ message: z.string() }).optional(),
  bump: z.enum(["major", "minor", "patch", "none"]),
  nextVersion: z.string().nullable(),
  changes: z.array(change),
  findings: z.array(finding),
});
const pin = z.object({
  ...judged,
  version: z.string().nullable(),
  lifecycle: lifecycle.nullable(),
  promise: promise.nullable(),
});

const order = ["error", "failed", "breaking", "partial", "dangerous", "warning", "info", "safe", "passed"];

/** A result that is too large loses the ends of its lists. */
function worstFirst<Item extends Change | Finding>(items: readonly Item[]): Item[] {
  const rank = (item: Change | Finding): number =>
    item.blocked ? -1 : order.indexOf("impact" in item ? item.impact : item.severity);
  return items.toSorted((a, b) => rank(a) - rank(b));
}

export const check = defineTool({
  name: "check",
  title: "Check the work tree",
  description:
    "Does what `api-steward check` does: lints the API schemas that the work tree changes, finds their breaking " +
    "changes, and checks the pins that it adds or moves. Run it after editing a schema or a pin.",
  input: z.strictObject({
    targets: z.array(words).max(50).default([]).describe("Files, folders or API ids. By default all."),
    against: words
      .optional()
      .describe("A git ref, or latest-release. By default the merge base with the default branch."),
  }),
  output: z.object({
    ok: z.boolean().describe("Whether nothing blocks."),
    verdict: z.string(),
    apis: z.array(api),
    pins: z.array(pin),
    findings: z.array(finding).describe("Those about pins, and about files that belong to no API."),
    notices: z.array(z.string()),
  }),

  async run({ targets, against }, session) {
    for (const place of [".", against ?? ".", ...targets]) session.requireInside(place);
    const { cwd, options } = session;
    const report = await runChecks(
      {
        command: "check",
        cwd,
        targets,
        against,
        requireSchema: true,
        configFile: options.config,
        settingsFile: options.settings,
      },
      session.host(),
      createEnds({
        network: async () => session.network(),
        isPublic: () => false,
        consumers: "nowhere",
        catalog: options.catalog === undefined ? undefined : () => session.consumer(),
      }),
    );
    const apis = report.apis
      .toSorted((a, b) => order.indexOf(a.status) - order.indexOf(b.status))
      .map((each) => ({
        ...each,
        changes: worstFirst(each.changes).map(({ example, ...rest }) => ({
          ...rest,
          example: example && shorten(stringifyJson(example.value ?? null), 2000),
        })),
        findings: worstFirst(each.findings.filter(({ preexisting }) => !preexisting)),
      }));
    const { ok, pins = [], findings, notices } = report;
    return { ok, verdict: verdictOf(report).text, apis, pins, findings: worstFirst(findings), notices };
  },
});
