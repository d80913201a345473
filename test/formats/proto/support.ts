import type { CheckRequest } from "../../../src/check/request.ts";
import type { Report } from "../../../src/model/report.ts";
import type { Host } from "../../../src/workspace/host.ts";
import { type Files, Repo } from "../../support/repo.ts";
import { check } from "../../support/run.ts";

/** A proto3 file whose package is on line 2, with the given lines from line 3 on. */
export function proto(name: string, ...lines: string[]) {
  return ['syntax = "proto3";', `package ${name};`, ...lines, ""].join("\n");
}

/** Commits `before`, writes `edits` over it, and compares the two. */
export function edit(
  before: Files,
  edits: Files,
  request: Partial<CheckRequest> = {},
  host: Partial<Host> = {},
) {
  return check(new Repo(before).write(edits), { command: "diff", against: "HEAD", ...request }, host);
}

/** Every API's changes as `rule side file:line`, or its error. */
export function changes(report: Report) {
  return Object.fromEntries(
    report.apis.map((api) => [
      api.path,
      api.error?.message ?? api.changes.map((it) => `${it.rule} ${it.side} ${it.file}:${it.line}`).sort(),
    ]),
  );
}

export function findings(report: Report) {
  return report.apis.flatMap((api) =>
    api.findings.map((it) => `${it.severity} ${it.rule} ${it.file}:${it.line}`),
  );
}
