// GitHub's description between two releases, against oasdiff.
import { githubSpec } from "../lib/github-specs.js";
import { memoryAtMost, timesFaster } from "../lib/targets.js";
import { expectBreaks, goProgram, steward } from "../lib/tools.js";

export default function* comparisons(scratch) {
  const oasdiff = goProgram("github.com/oasdiff/oasdiff");
  const targets = { json: [timesFaster(5), memoryAtMost(1)], yaml: [timesFaster(3)] };
  for (const extension of ["json", "yaml"]) {
    const [older, newer] = ["3.17", "3.19"].map((release) => githubSpec(scratch, release, extension));
    for (const [from, to, way, breaks] of [
      [older, newer, "3.17 to 3.19", 3],
      [newer, older, "3.19 to 3.17", 91],
    ]) {
      yield {
        title: `${way}, ${extension.toUpperCase()}`,
        ours: {
          name: "api-steward",
          command: steward("breaking", to, "--against", `./${from}`, "--json"),
          exits: 1,
          result: expectBreaks(breaks),
        },
        peers: [
          {
            name: `oasdiff ${oasdiff.version}`,
            command: [oasdiff.program, "breaking", from, to, "--format", "json"],
            targets: targets[extension],
          },
        ],
      };
    }
  }
}
