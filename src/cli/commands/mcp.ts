import type { Command } from "commander";

export function addMcp(program: Command): void {
  program
    .command("mcp")
    .description(
      "serve the catalog, the pins and the check to an editor's assistant, over standard input and output",
    )
    .argument("[folder]", "a folder of the repository to serve (default: the working directory)")
    .option("--catalog <place>", "a catalog or an API Repository, in place of the usual ones")
    .option("--offline", "answer from the cache, and make no request")
    .action(async (folder: string | undefined, _, command: Command) => {
      await (await import("../mcp/server.ts")).serve(folder, command.optsWithGlobals());
    });
}
