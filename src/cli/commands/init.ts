import type { Command } from "commander";
import { StewardError } from "../../model/errors.ts";
import { didYouMean } from "../../model/suggest.ts";
import { loadSetup, withIdentityOptions } from "../setup-command.ts";

export function addInit(program: Command): void {
  const init: Command = withIdentityOptions(program.command("init"))
    .description("set this repository up; never overwrites a file")
    .allowExcessArguments()
    .action(async () => {
      const [kind] = init.args;
      if (kind !== undefined) {
        const hint =
          didYouMean(kind, ["canonical", "app"]) || " Run `init`, `init canonical` or `init app <path>`.";
        throw new StewardError(`There is no \`init ${kind}\`.${hint}`);
      }
      await (await loadSetup()).init(init.optsWithGlobals(), "plain");
    });
  init
    .command("canonical")
    .allowExcessArguments(false)
    .description("set up the repository in which an organisation publishes its APIs")
    .action(async () => (await loadSetup()).init(init.optsWithGlobals(), "canonical"));
  init
    .command("app")
    .allowExcessArguments(false)
    .description("set up a service that keeps its own API")
    .argument("<path>", "the API's folder, such as internal/apis/proto/payments/ledger/v1")
    .action(async (app: string) => (await loadSetup()).init(init.optsWithGlobals(), { app }));
}
