import type { Command } from "commander";
import { withCatalogOptions } from "./lookup.ts";

const load = (): Promise<typeof import("../codegen/actions.ts")> => import("../codegen/actions.ts");

export function addGen(program: Command): void {
  withCatalogOptions(program.command("gen"))
    .description("generate code for this repository's APIs and its pins, into internal/gen/")
    .argument("<language>", "go, python, java or typescript")
    .argument("[api...]", "API ids, URNs or this repository's release tags (default: all APIs and pins)")
    .option("--clean", "also delete the generated code that nothing asks for any more")
    .option("--accept-moved-tags", "take a tag as it is now, though it has moved since it was fetched")
    .action(async (language: string, apis: string[], _, command: Command) =>
      (await load()).gen(language, apis, command.optsWithGlobals()),
    );

  program
    .command("sync")
    .description("keep go.work in step with the generated Go modules")
    .option("--clean", "first delete the Go overlays that nothing asks for any more")
    .option("--dry-run", "show the changes, and write nothing")
    .action(async (_, command: Command) => (await load()).sync(command.optsWithGlobals()));

  program
    .command("link")
    .description("install the generated packages in the active environment")
    .argument("<language>", "python, java or typescript")
    .argument("[api]", "an API id or a URN (default: all)")
    .action(async (language: string, api: string | undefined, _, command: Command) =>
      (await load()).link(language, api, command.optsWithGlobals()),
    );

  program
    .command("unlink")
    .description("remove an API's generated packages, and say how to get the released ones")
    .argument("<api>", "an API id or a URN")
    .action(async (api: string, _, command: Command) =>
      (await load()).unlink(api, command.optsWithGlobals()),
    );

  withCatalogOptions(program.command("fetch"))
    .description(
      "cache the generators and the pins' schemas for offline use, and check them against apx.lock",
    )
    .argument("[language...]", "whose generators (default: those that are enabled, locked or in use)")
    .option("--output <folder>", "where the tools go (default: API_STEWARD_TOOLS, else .apx-tools)")
    .option("--verify", "only check against apx.lock, and add nothing to it")
    .action(async (languages: string[], _, command: Command) =>
      (await load()).fetch(languages, command.optsWithGlobals()),
    );
}
