import type { Command } from "commander";
import { againstHelp, failOnOption, printsReport } from "../report-command.ts";

export function addPolicy(program: Command): void {
  const command = program
    .command("policy")
    .description("enforce the organisation's rules")
    .command("check")
    .description("hold every API against the policy in apx.yaml and the lifecycle rules")
    .option("--against <base>", `${againstHelp} (default: the merge base with the default branch)`)
    .addOption(failOnOption());
  printsReport(command, { command: "policy check", judgedBy: "new" });
}
