import { type Command, Option } from "commander";
import type { Identity } from "../setup/identity.ts";
import type { GlobalOptions } from "./program.ts";

export type SetupOptions = GlobalOptions & Partial<Omit<Identity, "server">>;

export function withIdentityOptions(command: Command): Command {
  return (
    command
      .option("--org <name>", "the GitHub organisation (default: the git remote's)")
      .option("--repo <name>", "where the APIs are published (default: this repository; for an app, apis)")
      .option("--import-root <path>", "what Go import paths start with, in place of the repository")
      .option("--site-url <address>", "the address of the catalog's site")
      // Scripts written for APX pass these. Nothing here asks a question or starts a repository.
      .addOption(new Option("--non-interactive").hideHelp())
      .addOption(new Option("--skip-git").hideHelp())
  );
}

/** The work of the set-up commands loads only when one of them runs. */
export function loadSetup(): Promise<typeof import("./setup-actions.ts")> {
  return import("./setup-actions.ts");
}
