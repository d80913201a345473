import type { Command } from "commander";
import { againstHelp, failOnOption, printsReport } from "../report-command.ts";

export function addBreaking(program: Command): void {
  const command = program
    .command("breaking")
    .description("find the changes since a baseline that break clients")
    .requiredOption("--against <base>", againstHelp)
    .addOption(failOnOption());
  printsReport(command, { command: "breaking", judgedBy: "new" });
}
