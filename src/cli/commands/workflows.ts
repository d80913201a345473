import { type Command, Option } from "commander";

export function addWorkflows(program: Command): void {
  program
    .command("workflows")
    .description("manage the GitHub workflows that check and release APIs")
    .command("sync")
    .description("write or update them in .github/workflows, and show the diff")
    .option("--dry-run", "show the diff, and write nothing")
    .option("--force", "also overwrite files that sync did not write, or that were edited since")
    .option("--action-ref <owner/repo@ref>", "where the actions are (default: <your org>/api-steward@main)")
    .addOption(
      new Option("--kind <kind>", "the kind of repository (default: detected)").choices([
        "canonical",
        "app",
        "plain",
      ]),
    )
    .option("--branch <name>", "the branch to release from (default: the default branch)")
    .action(async (_, command: Command) =>
      (await import("../workflows-sync.ts")).sync(command.optsWithGlobals()),
    );
}
