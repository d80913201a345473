import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { addBot } from "./commands/bot.ts";
import { addBreaking } from "./commands/breaking.ts";
import { addCatalog } from "./commands/catalog.ts";
import { addCheck } from "./commands/check.ts";
import { addConfig } from "./commands/config.ts";
import { addConvert } from "./commands/convert.ts";
import { addDiff } from "./commands/diff.ts";
import { addGen } from "./commands/gen.ts";
import { addInit } from "./commands/init.ts";
import { addLint } from "./commands/lint.ts";
import { addLookup } from "./commands/lookup.ts";
import { addMcp } from "./commands/mcp.ts";
import { addPins } from "./commands/pins.ts";
import { addPolicy } from "./commands/policy.ts";
import { addRelease } from "./commands/release.ts";
import { addSemver } from "./commands/semver.ts";
import { addWorkflows } from "./commands/workflows.ts";

export interface GlobalOptions {
  json?: boolean;
  quiet?: boolean;
  verbose?: boolean;
  color: boolean;
  config?: string;
  settings?: string;
}

const commandGroups = {
  "Check a change:": [addCheck, addLint, addBreaking, addDiff, addPolicy, addSemver],
  "Publish and find APIs:": [addRelease, addCatalog, addLookup],
  "Use an API:": [addPins],
  "Generate schemas and code:": [addConvert, addGen],
  "Set up and serve:": [addInit, addConfig, addWorkflows, addBot, addMcp],
};

export function createProgram(args: readonly string[]): Command {
  const program = new Command("api-steward")
    .description(manifest.description)
    .option("--json", "print one JSON document, on failure too")
    .option("-q, --quiet", "print only what blocks")
    .option("--verbose", "print every change and finding, and each step")
    .option("--no-color", "never colour the output")
    .option("-c, --config <file>", "the APX configuration (default: the nearest apx.yaml)")
    .option("--settings <file>", "our settings (default: .github/api-steward.yml)")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("(see --help)")
    .exitOverride();
  for (const [heading, adders] of Object.entries(commandGroups)) {
    program.commandsGroup(heading);
    for (const add of adders) add(program);
  }
  program.helpCommand(true);
  // The program's options hold after a command's name too, and this one would hide a command's own --version.
  if (!args.includes("release")) program.version(manifest.version);
  return program;
}
