import { CommanderError } from "commander";
import { ConfigError, SchemaError, StewardError } from "../model/errors.ts";
import { createProgram } from "./program.ts";

/** Sets the exit code of every failure that is not a verdict. */
function fail(error: unknown, args: readonly string[]): void {
  if (error instanceof CommanderError && error.exitCode === 0) return;
  process.exitCode = error instanceof ConfigError ? 6 : 2;
  const message = messageOf(error);
  // Usage errors come before the options are parsed.
  if (/(^|\0)(--json|--reporter[\0=]json)(\0|$)/.test(args.join("\0"))) {
    const position = error instanceof StewardError ? error.position : undefined;
    process.stdout.write(`${JSON.stringify({ ok: false, error: { message, ...position } }, null, 2)}\n`);
  } else if (!(error instanceof CommanderError)) {
    process.stderr.write(`error: ${message.replace(/[^\P{Cc}\n]/gu, " ")}\n`);
  }
}

function messageOf(error: unknown): string {
  if (error instanceof SchemaError) return [error, ...error.others].map(({ message }) => message).join("\n");
  if (error instanceof StewardError) return error.message;
  if (error instanceof CommanderError) {
    return error.code === "commander.help"
      ? "Name a command. See --help."
      : error.message.replace(/^error: /, "");
  }
  return `This is a bug in api-steward; please report it.\n${error instanceof Error ? error.stack : String(error)}`;
}

// `api-steward … | head` closes the pipe early, which is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const args = process.argv.slice(2);
// Not awaited: the build makes this module part of a plain script.
void createProgram(args)
  .parseAsync(args, { from: "user" })
  .catch((error: unknown) => fail(error, args));
