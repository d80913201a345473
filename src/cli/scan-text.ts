import type { ScanResult } from "../../bot/scan-once.ts";
import { printAnswer } from "./answer.ts";
import type { GlobalOptions } from "./program.ts";

export function printScan(result: ScanResult, options: GlobalOptions): void {
  const { ok, repositories, errors } = result;
  const lines = repositories.flatMap(({ repository, error, outcomes = [] }) => [
    ...(error === undefined ? [] : [`${repository}: failed. ${error}`]),
    ...outcomes
      .filter(({ status }) => !options.quiet || status === "failed")
      .map(
        ({ api, kind, status, url, reason }) =>
          `${repository}: ${kind} for ${api}: ${status}. ${url ?? reason}`,
      ),
  ]);
  const warnings = repositories.flatMap(({ repository, warnings = [] }) =>
    warnings.map((warning) => `${repository}: ${warning}`),
  );
  const isIdle = ok && lines.length === 0 && !options.quiet;
  process.exitCode = ok ? 0 : 2;
  printAnswer(options, {
    json: result,
    lines: isIdle ? ["Nothing to open or close."] : [...errors, ...lines],
    warnings: options.quiet ? [] : warnings,
  });
}
