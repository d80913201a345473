import type { Command } from "commander";
import { StewardError } from "../../model/errors.ts";

export function addBot(program: Command): void {
  program
    .command("bot")
    .description("serve the GitHub App, as the environment configures it")
    .option("--setup", "serve a page that registers the app at GitHub, and save its credentials in .env")
    .action(async (_, command: Command) => {
      const options = command.optsWithGlobals();
      if (options.config ?? options.settings)
        throw new StewardError(
          "The bot reads each repository's own files. Leave out --config and --settings.",
        );
      await (await import("../../../bot/main.ts")).runBot(options);
    });
}
