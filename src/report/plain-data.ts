import { stringifyJson } from "../model/json.ts";
import type { Change, Report } from "../model/report.ts";

/** The report as `JSON.parse` would read it: with no bigint, on which `JSON.stringify` throws. */
export function plainReport(report: Report): Report {
  const apis = report.apis.map((api) => ({ ...api, changes: api.changes.map(withExactJson) }));
  return JSON.parse(stringifyJson({ ...report, apis })) as Report;
}

function withExactJson(change: Change): Change {
  const { example } = change;
  if (!example || !holdsBigint(example.value)) return change;
  return { ...change, example: { ...example, exactJson: stringifyJson(example.value) } };
}

function holdsBigint(value: unknown): boolean {
  if (typeof value === "object" && value !== null) return Object.values(value).some(holdsBigint);
  return typeof value === "bigint";
}
