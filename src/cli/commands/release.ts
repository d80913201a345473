import { type Command, Option } from "commander";
import { lifecycleArgument } from "./semver.ts";

/** The work loads only when one of these commands runs. */
function load(): Promise<typeof import("../release-actions.ts")> {
  return import("../release-actions.ts");
}

const targetsHelp = "files, folders or API ids (default: all under the working directory)";

function releasing(command: Command): Command {
  return command
    .option("--version <version>", "the version, for one API (default: the one that is due)")
    .option("--dry-run", "show what would be done, and write nothing")
    .option("--force", "release a sunset API, or set a sunset date that is past; never moves a tag");
}

const pushHelp = "push the tag to origin, and publish its notes on GitHub";
const lifecycleHelp = "the lifecycle, for one API (default: the one that it has)";

export function addRelease(program: Command): void {
  const release = program.command("release").description("tag, promote and submit releases");

  const prepare: Command = releasing(release.command("prepare"))
    .description("check each API against its last release, and tag those that changed")
    .argument("[target...]", targetsHelp)
    .option("--lifecycle <lifecycle>", lifecycleHelp, lifecycleArgument)
    .option("--push", pushHelp)
    .action(async (targets: string[]) => (await load()).prepare(targets, prepare.optsWithGlobals()));

  const promote: Command = releasing(release.command("promote"))
    .description("give an API's released schemas a new lifecycle, or announce its end")
    .argument("[target]", "a file, folder or API id (default: the only API here)")
    .option("--to <lifecycle>", "beta, stable, deprecated or sunset", lifecycleArgument)
    .addOption(
      new Option("--target-lifecycle <lifecycle>").argParser(lifecycleArgument).conflicts("to").hideHelp(),
    )
    .option("--successor <id>", "the API that replaces it")
    .option("--sunset <date>", "the last day on which it is served, as YYYY-MM-DD")
    .option("--push", pushHelp)
    .action(async () => (await load()).promote(promote.args, promote.optsWithGlobals()));

  const submit: Command = releasing(release.command("submit"))
    .description("open the pull request that brings an app's schemas to the canonical repository")
    .argument("[target...]", targetsHelp)
    .option("--lifecycle <lifecycle>", lifecycleHelp, lifecycleArgument)
    .option("--canonical-repo <owner/name>", "the canonical repository (default: the one in apx.yaml)")
    .option("--base <branch>", "its branch to merge into (default: by branch_targets, else its default)")
    .action(async (targets: string[]) => (await load()).submit(targets, submit.optsWithGlobals()));

  const history: Command = release
    .command("history")
    .description("list the releases that the tags record")
    .argument("[target...]", targetsHelp)
    .action(async (targets: string[]) => (await load()).history(targets, history.optsWithGlobals()));
}
