// Each linter's default rules on GitHub's description.
import { githubSpec } from "../lib/github-specs.js";
import { timesFaster } from "../lib/targets.js";
import { npmPackage, steward, writeFiles } from "../lib/tools.js";

export default function* comparisons(scratch) {
  const spec = githubSpec(scratch, "3.19");
  const [redocly, spectral] = [npmPackage("@redocly/cli"), npmPackage("@stoplight/spectral-cli")];
  // Under a name that api-steward does not look for, or it would run Spectral too.
  writeFiles(scratch, { "recommended.yaml": "extends: spectral:oas\n" });
  yield {
    title: "ghes-3.19",
    ours: { name: "api-steward", command: steward("lint", spec, "--json") },
    peers: [
      {
        name: `Redocly ${redocly.version}`,
        command: [...redocly.command("redocly"), "lint", spec, "--format", "json"],
        env: { REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true" },
        exits: 1,
        targets: [timesFaster(1)],
      },
      {
        name: `Spectral ${spectral.version}`,
        command: [
          ...spectral.command("spectral"),
          "lint",
          spec,
          "-r",
          "recommended.yaml",
          "-f",
          "json",
          "-F",
          "warn",
        ],
        exits: 1,
        once: true,
        targets: [timesFaster(15)],
      },
    ],
  };
}
