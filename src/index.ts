import type { CheckRequest } from "./check/request.ts";
import { runChecks } from "./check/run.ts";
import {
  convertFiles,
  type ConvertOptions,
  type ConvertResult,
  type ParseOptions,
  parseText,
} from "./convert/library.ts";
import { createEnds } from "./ends/ends.ts";
import { endsOptionsOf } from "./host/node-ends.ts";
import { createHost } from "./host/node-host.ts";
import type { Schema } from "./idl/model.ts";
import type { Report } from "./model/report.ts";
import { plainReport } from "./report/plain-data.ts";

export type {
  ConvertOptions,
  ConvertResult,
  ParseOptions,
  SchemaGenerator,
  SchemaImporter,
} from "./convert/library.ts";
export type { Schema } from "./idl/model.ts";
export { typeMuxAnnotations } from "./idl/typemux/annotations.ts";
export { ConfigError, StewardError } from "./model/errors.ts";
export type { ApiReport, Change, Finding, Report } from "./model/report.ts";

/** The options of `api-steward check`. `cwd` is by default the process's. */
export type CheckOptions = Partial<
  Pick<CheckRequest, "cwd" | "targets" | "against" | "format" | "failOn" | "configFile" | "settingsFile">
>;

/** Does what `api-steward check --json` does. Rejects with a StewardError where the job cannot be done. */
export async function check(options: CheckOptions = {}): Promise<Report> {
  const { cwd = process.cwd(), targets, against, format, failOn, configFile, settingsFile } = options;
  const host = createHost({ env: process.env });
  const report = await runChecks(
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
    host,
    createEnds(endsOptionsOf(host)),
  );
  return plainReport(report);
}

/** Reads TypeMUX text into the model that generators are given. Rejects with a StewardError that has the position. */
export function parseTypeMux(text: string, options: ParseOptions = {}): Promise<Schema> {
  return parseText(text, options);
}

/** Gives the files that `api-steward convert` would write, and writes none. */
export function convert(options: ConvertOptions): Promise<ConvertResult> {
  return convertFiles({ ...options, cwd: options.cwd ?? process.cwd() }, createHost({ env: process.env }));
}
