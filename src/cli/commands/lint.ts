import type { Command } from "commander";
import { printsReport } from "../report-command.ts";

export function addLint(program: Command): void {
  const command = program
    .command("lint")
    .description("show all that is invalid or ill-styled in the schemas");
  printsReport(command, { command: "lint" });
}
