import { type Command, InvalidArgumentError } from "commander";
import { isApiId } from "../../model/api-id.ts";
import { type Lifecycle, lifecycles, parseLifecycle } from "../../model/lifecycle.ts";
import { againstHelp, printsReport } from "../report-command.ts";

export function addSemver(program: Command): void {
  const command = program
    .command("semver")
    .description("work out versions")
    .command("suggest")
    .description("suggest each API's next version; exits 1 where a break needs a new line")
    .requiredOption("--against <base>", againstHelp)
    .option("--api-id <id>", "the API's id, which finds its tags", apiIdArgument)
    .option("--lifecycle <lifecycle>", "the lifecycle that the release will have", lifecycleArgument);
  printsReport(command, { command: "semver suggest", judgedBy: "new" });
}

function apiIdArgument(text: string): string {
  if (isApiId(text)) return text;
  throw new InvalidArgumentError(
    "An id is <format>/<domain>/<name>/<line>, such as proto/payments/ledger/v1.",
  );
}

export function lifecycleArgument(text: string): Lifecycle {
  const lifecycle = parseLifecycle(text);
  if (lifecycle) return lifecycle;
  throw new InvalidArgumentError(`The lifecycles are ${lifecycles.join(", ")}.`);
}
