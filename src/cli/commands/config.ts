import type { Command } from "commander";
import { loadSetup, withIdentityOptions } from "../setup-command.ts";

export function addConfig(program: Command): void {
  const config = program.command("config").description("write, validate or migrate the configuration");
  withIdentityOptions(config.command("init"))
    .description("write an apx.yaml; fails where there is one")
    .action(async (_, command: Command) => (await loadSetup()).initConfig(command.optsWithGlobals()));
  config
    .command("validate")
    .description("check every field of apx.yaml and of our settings; exits 6 where one is wrong")
    .action(async (_, command: Command) => (await loadSetup()).validateConfig(command.optsWithGlobals()));
  config
    .command("migrate")
    .description("bring apx.yaml to the current version, and keep a backup")
    .action(async (_, command: Command) => (await loadSetup()).migrateConfig(command.optsWithGlobals()));
}
