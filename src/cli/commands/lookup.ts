import { type Command, Option } from "commander";
import { lifecycles } from "../../model/lifecycle.ts";
import { lifecycleArgument } from "./semver.ts";

const load = (): Promise<typeof import("../lookup/actions.ts")> => import("../lookup/actions.ts");
const idHelp = "such as proto/payments/ledger/v1";

/** The options of every command that reads the catalog. */
export function withCatalogOptions(command: Command): Command {
  return command
    .option(
      "--catalog <place>",
      "a file, an https:// address or an oci:// image, in place of the usual catalog",
    )
    .option("--refresh", "ask the server, however new the cached copy is")
    .addOption(new Option("--offline", "answer from the cache, and make no request").conflicts("refresh"));
}

function withSourceOptions(command: Command): Command {
  return withCatalogOptions(command).option(
    "--source-repo <repo>",
    "where it is published, such as github.com/acme/apis",
  );
}

function lifecycleOption(flags: string, help: string): Option {
  return new Option(flags, help).choices(lifecycles).argParser(lifecycleArgument);
}

export function addLookup(program: Command): void {
  withCatalogOptions(program.command("search"))
    .description("find APIs in the catalog")
    .argument("[word...]", "each must occur in the id, description, tags or owners (default: list all)")
    .option("-f, --format <format>", "only this schema format")
    .addOption(lifecycleOption("-l, --lifecycle <lifecycle>", "only this lifecycle, as it is today"))
    .option("-d, --domain <domain>", "only this domain")
    .option("--tag <tag>", "only with this tag; may be repeated", (tag, tags: string[] = []) => [
      ...tags,
      tag,
    ])
    .option("--api-line <line>", "only this line, such as v2")
    .addOption(
      new Option("--origin <origin>", "only this origin").choices([
        "first-party",
        "sourced",
        "external",
        "forked",
      ]),
    )
    .action(async (words: string[], _, command: Command) =>
      (await load()).search(words, command.optsWithGlobals()),
    );

  withSourceOptions(program.command("show"))
    .description("print an API's promise, versions and package names, from the catalog")
    .argument("<api-id>", idHelp)
    .action(async (id: string, _, command: Command) => (await load()).show(id, command.optsWithGlobals()));

  const inspect = program.command("inspect").description("print the names that follow from an API's id");
  withSourceOptions(inspect.command("identity"))
    .description("print an API's parts, its source and its name in each language")
    .argument("<api-id>", idHelp)
    .addOption(
      lifecycleOption("--lifecycle <lifecycle>", "print the promise that it would make with this lifecycle"),
    )
    .action(async (id: string, _, command: Command) =>
      (await load()).inspectIdentity(id, command.optsWithGlobals()),
    );
  withSourceOptions(inspect.command("release"))
    .description("print one version's tag, lifecycle and packages")
    .argument("<api-id@version>", `${idHelp}@v1.2.3`)
    .action(async (name: string, _, command: Command) =>
      (await load()).inspectRelease(name, command.optsWithGlobals()),
    );

  const explain = program.command("explain").description("say how a name is derived");
  withSourceOptions(explain.command("go-path"))
    .description("say how an API's Go module and import paths follow from its id")
    .argument("<api-id>", idHelp)
    .action(async (id: string, _, command: Command) => (await load()).goPath(id, command.optsWithGlobals()));
}
