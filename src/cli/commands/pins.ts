import { type Command, Option } from "commander";
import { withCatalogOptions } from "./lookup.ts";

const load = (): Promise<typeof import("../consumer/actions.ts")> => import("../consumer/actions.ts");
const pinHelp = "an API id, such as proto/payments/ledger/v1, or a URN";

function writing(command: Command): Command {
  return withCatalogOptions(command).option("--dry-run", "show the edits, and write nothing");
}

/** Scripts pass one set of flags to all of these commands. */
function reading(command: Command): Command {
  return withCatalogOptions(command).addOption(new Option("--dry-run").hideHelp());
}

function moving(command: Command): Command {
  return writing(command)
    .option("--no-impact", "do not fetch the contracts to say what breaks")
    .addOption(
      new Option("--reporter <kind>", "markdown gives a pull request's text").choices(["text", "markdown"]),
    );
}

export function addPins(program: Command): void {
  writing(program.command("add").alias("install"))
    .description("pin an API in apx.lock, or by its URN in api.yaml")
    .argument("<api>", "<id>[@version], or <groupId>:<type>:<apiId>[:<version>[:<operation>,…]]")
    .action(async (api: string, _, command: Command) => (await load()).add(api, command.optsWithGlobals()));

  reading(program.command("ls"))
    .description("list the APIs that this repository uses, with their lifecycles")
    .action(async (_, command: Command) => (await load()).ls(command.optsWithGlobals()));

  reading(program.command("outdated"))
    .description("show each pin's lifecycle, days left and target; exits 1 where one is sunset")
    .action(async (_, command: Command) => (await load()).outdated(command.optsWithGlobals()));

  moving(program.command("update"))
    .description("move pins to the latest version of their own lines")
    .argument("[api]", `${pinHelp} (default: all)`)
    .action(async (api: string | undefined, _, command: Command) =>
      (await load()).update(api, command.optsWithGlobals()),
    );

  moving(program.command("upgrade"))
    .description("move a pin, its packages and its imports to another line")
    .argument("[api]", pinHelp)
    .option("--to <line>", "the line, such as v2 (default: the API's successor)")
    .addOption(new Option("--eol", "move every deprecated or sunset pin to its successor").conflicts("to"))
    .action(async (api: string | undefined, _, command: Command) =>
      (await load()).upgrade(api, command.optsWithGlobals()),
    );

  writing(program.command("build"))
    .description("add the packages of api.yaml's APIs to the build file, and generate those that have none")
    .option("--no-generate", "only say which APIs have no package")
    .action(async (_, command: Command) => (await load()).build(command.optsWithGlobals()));
}
