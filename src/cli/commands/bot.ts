import { type Command, Option } from "commander";
import { StewardError } from "../../model/errors.ts";

export function addBot(program: Command): void {
  program
    .command("bot")
    .description("serve the GitHub App, as the environment configures it")
    .option("--setup", "serve a page that registers the app at GitHub, and save its credentials in .env")
    .addOption(
      new Option("--scan-once", "look at every repository for upgrades, and exit").conflicts("setup"),
    )
    .action(async (_, command: Command) => {
      const options = command.optsWithGlobals();
      if (options.config ?? options.settings)
        throw new StewardError(
          "The bot reads each repository's own files. Leave out --config and --settings.",
        );
      const { runBot, runScan } = await import("../../../bot/main.ts");
      if (options.scanOnce)
        (await import("../scan-text.ts")).printScan(await runScan(options), command.optsWithGlobals());
      else await runBot(options);
    });
}
