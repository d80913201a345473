import type { Command } from "commander";

export function addConvert(program: Command): void {
  const command: Command = program
    .command("convert")
    .description("generate schemas, Go types and documentation from one source")
    .argument("[source]", "a schema, or its configuration file (default: the one in the working directory)")
    .option(
      "--to <targets>",
      "any of openapi, proto, graphql, jsonschema, go, markdown, typemux and all, with commas between (default: all)",
      (value: string, earlier: string[] = []) => [...earlier, ...value.split(",")],
    )
    .option("--from <language>", "the source's language, where it should not be detected")
    .option("-o, --output <folder>", "where the files go (default: generated)")
    .option(
      "--annotations <file>",
      "a YAML file of annotations; may be repeated, and the last wins",
      (value: string, earlier: string[] = []) => [...earlier, value],
    )
    .option("--check", "write nothing, and fail with a diff where the files are not up to date")
    .action(async (source?: string) =>
      (await import("../convert.ts")).convert(source, command.optsWithGlobals()),
    );
}
