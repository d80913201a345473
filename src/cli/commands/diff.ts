import type { Command } from "commander";
import { againstHelp, printsReport } from "../report-command.ts";

export function addDiff(program: Command): void {
  const command = program
    .command("diff")
    .description("list every change since a baseline, as a changelog")
    .requiredOption("--against <base>", againstHelp);
  printsReport(command, { command: "diff", judgedBy: "new" });
}
