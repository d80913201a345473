import { type Command, InvalidArgumentError, Option } from "commander";
import type { CheckRequest } from "../check/request.ts";
import { runChecks } from "../check/run.ts";
import { createEnds } from "../ends/ends.ts";
import { endsOptionsOf } from "../host/node-ends.ts";
import { createHost } from "../host/node-host.ts";
import { exitCodeOf, type Report } from "../model/report.ts";
import type { GlobalOptions } from "./program.ts";
import { createProgress } from "./progress.ts";

const protocols = ["graphql", "proto", "openapi", "jsonschema"];
const reporters = ["text", "json", "markdown", "sarif", "github"] as const;

type ReportOptions = GlobalOptions &
  Pick<CheckRequest, "against" | "format" | "failOn" | "apiId" | "lifecycle"> & {
    reporter: (typeof reporters)[number];
    protocol?: string[];
  };

export const againstHelp = "the baseline: latest-release, a git ref, or a file or folder";

export function failOnOption(): Option {
  return new Option(
    "--fail-on <impact>",
    "which changes block (default: the settings', else breaking)",
  ).choices(["breaking", "dangerous", "never"]);
}

function addProtocols(value: string, earlier: string[] = []): string[] {
  const given = value
    .toLowerCase()
    .replaceAll("protobuf", "proto")
    .split(",")
    .map((word) => word.trim());
  if (!given.every((word) => protocols.includes(word))) {
    throw new InvalidArgumentError(`Allowed choices are ${protocols.join(", ")}.`);
  }
  return protocols.filter((protocol) => given.includes(protocol) || earlier.includes(protocol));
}

/** Makes `command` one of those that run the core on targets and print its report. */
export function printsReport(command: Command, fixed: Pick<CheckRequest, "command" | "judgedBy">): void {
  if (["check", "breaking", "diff"].includes(fixed.command)) {
    command.option(
      "--protocol <names>",
      "of what a schema-first source generates, compare only graphql, proto, openapi or jsonschema",
      addProtocols,
    );
  }
  command
    .argument("[target...]", "files, folders, globs or API ids (default: all under the working directory)")
    .option("-f, --format <format>", "the schema format, where it should not be detected")
    .addOption(new Option("--reporter <kind>", "the kind of output").choices(reporters).default("text"))
    .action(async (targets: string[]) => {
      const options = command.optsWithGlobals<ReportOptions>();
      const {
        against,
        format,
        failOn,
        apiId,
        lifecycle,
        config: configFile,
        settings: settingsFile,
      } = options;
      const request = {
        protocols: options.protocol,
        against,
        format,
        failOn,
        apiId,
        lifecycle,
        configFile,
        settingsFile,
      };
      const progress = createProgress(options);
      const host = createHost({ env: process.env, progress: progress.show });
      const report = await runChecks(
        { ...fixed, ...request, cwd: process.cwd(), targets, requireSchema: true },
        host,
        createEnds(endsOptionsOf(host)),
      ).finally(progress.clear);
      const output = await render(report, options);
      process.stdout.write(output === "" || output.endsWith("\n") ? output : `${output}\n`);
      process.exitCode = exitCodeOf(report);
    });
}

async function render(report: Report, options: ReportOptions): Promise<string> {
  switch (options.json ? "json" : options.reporter) {
    case "json":
      return (await import("../report/json.ts")).renderJson(report);
    case "markdown":
      return (await import("../report/markdown.ts")).renderMarkdown(report);
    case "sarif": {
      const { allRules } = await import("../check/rules.ts");
      return (await import("../report/sarif.ts")).renderSarif(report, await allRules());
    }
    case "github":
      return (await import("../report/github.ts")).renderGithub(report);
    case "text": {
      const { quiet = false, verbose = false } = options;
      return (await import("../report/text.ts")).renderText(report, {
        color: wantsColor(options),
        quiet,
        verbose,
      });
    }
  }
}

export function wantsColor({ color }: GlobalOptions): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (!color || NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : process.stdout.isTTY === true && TERM !== "dumb";
}
