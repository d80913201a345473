import type { CheckRequest } from "./check/request.ts";
import { runChecks } from "./check/run.ts";
import { createHost } from "./host/node-host.ts";
import type { Report } from "./model/report.ts";

export { ConfigError, StewardError } from "./model/errors.ts";
export type { ApiReport, Change, Finding, Report } from "./model/report.ts";

/** The options of `api-steward check`. `cwd` is by default the process's. */
export type CheckOptions = Partial<
  Pick<CheckRequest, "cwd" | "targets" | "against" | "format" | "failOn" | "configFile" | "settingsFile">
>;

/** Does what `api-steward check --json` does. Rejects with a StewardError where the job cannot be done. */
export function check(options: CheckOptions = {}): Promise<Report> {
  const { cwd = process.cwd(), targets, against, format, failOn, configFile, settingsFile } = options;
  return runChecks(
    {
      command: "check",
      cwd,
      targets,
      against,
      format,
      failOn,
      configFile,
      settingsFile,
      requireSchema: true,
    },
    createHost({ env: process.env }),
  );
}
