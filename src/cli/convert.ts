import { applyPlan } from "../convert/apply.ts";
import { compareOutput, diffOf } from "../convert/drift.ts";
import { locate } from "../convert/locate.ts";
import { type ConversionPlan, planConversion } from "../convert/plan.ts";
import { createHost } from "../host/node-host.ts";
import { loadConfig } from "../workspace/config/config.ts";
import { leavesRoot, relativeTreePath } from "../workspace/paths.ts";
import { realLocation } from "../workspace/workspace.ts";
import type { GlobalOptions } from "./program.ts";
import { createProgress } from "./progress.ts";

interface ConvertOptions extends GlobalOptions {
  to?: string[];
  from?: string;
  output?: string;
  annotations?: string[];
  check?: boolean;
}

const outcomes = { current: "unchanged", missing: "created", changed: "updated", stale: "deleted" };

export async function convert(source: string | undefined, options: ConvertOptions): Promise<void> {
  const { to, from, output, annotations, check } = options;
  const progress = createProgress(options);
  const host = createHost({ env: process.env, progress: progress.show });
  const { root, tree, project, outputTree } = await locate(
    { cwd: process.cwd(), source, output, annotations },
    host,
  );
  const folder = relativeTreePath(root, realLocation(process.cwd()));
  const allowHosts = (await loadConfig(tree, { folder: leavesRoot(folder) ? "" : folder })).settings.values[
    "allow-hosts"
  ];
  const plan = await planConversion(tree, host, {
    ...project,
    from,
    to: to ?? project.to,
    allowHosts,
  }).finally(progress.clear);
  const comparisons = await compareOutput(outputTree, project.output, plan);
  if (!check) await applyPlan(root, plan, comparisons);

  const files = await Promise.all(
    comparisons.map(async (comparison) => ({
      file: comparison.file,
      status: check ? comparison.state : outcomes[comparison.state],
      diff: check && comparison.state !== "current" ? await diffOf(comparison) : undefined,
    })),
  );
  const diffs = files.flatMap(({ diff }) => diff ?? []);
  process.exitCode = diffs.length > 0 ? 1 : 0;
  if (options.json) {
    const result = {
      version: 1,
      ok: diffs.length === 0,
      source: project.source,
      files,
      warnings: plan.warnings,
    };
    return void process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
  }
  if (!options.quiet) print(process.stderr, warningLines(plan.warnings, options.verbose ? Infinity : 3));
  if (diffs.length > 0) {
    const count = `${diffs.length} of ${files.length} generated files ${diffs.length === 1 ? "is" : "are"}`;
    print(process.stdout, [...diffs, `${count} out of date. Run this command without --check.`]);
  } else if (!options.quiet) {
    print(
      process.stdout,
      files.map(({ file, status }) => `${status.padEnd(9)} ${file}`),
    );
  }
}

/** One entry for each kind of loss, with its first places. */
function warningLines(warnings: ConversionPlan["warnings"], limit: number): string[] {
  const places = new Map<string, Set<string>>();
  for (const { file, line, target, message } of warnings) {
    const heading = `warning${target ? ` (${target})` : ""}: ${message}`;
    places.set(heading, (places.get(heading) ?? new Set<string>()).add(`${file}:${line}`));
  }
  return [...places].flatMap(([heading, all]) => [
    heading,
    ...[...all].slice(0, limit).map((place) => `  ${place}`),
    ...(all.size > limit ? [`  and ${all.size - limit} more (--verbose lists them)`] : []),
  ]);
}

function print(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  stream.write(lines.map((line) => `${line.replace(/[^\P{Cc}\n\t]/gu, " ")}\n`).join(""));
}
