import type { Command } from "commander";
import { againstHelp, failOnOption, printsReport } from "../report-command.ts";

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("lint the APIs that changed, find their breaks, and judge them by their promises")
    .option("--against <base>", `${againstHelp} (default: the merge base with the default branch)`)
    .addOption(failOnOption());
  printsReport(command, { command: "check", judgedBy: "old" });
}
