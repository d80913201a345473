// The released action on a small pull request, from its start to its comment, against the stand-in for GitHub.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { gnuTime, medians } from "../lib/measure.js";
import { renderTable } from "../lib/table.js";
import { underSeconds } from "../lib/targets.js";
import { project } from "../lib/tools.js";

const titles = { openapi: "One break in OpenAPI", proto: "One break in protobuf" };

/** The stand-in must answer while the step is timed, so this suite makes its own table. */
export function table(scratch, { runs }) {
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", "bench/action/vitest.config.js"];
  // A step's PATH is nearly empty.
  const GNU_TIME = execFileSync("which", [gnuTime], { encoding: "utf8" }).trim();
  const env = { ...process.env, FIGURES_FOLDER: scratch, ROUNDS: String(runs), GNU_TIME };
  execFileSync(process.execPath, vitest, { cwd: project, env, stdio: ["ignore", "ignore", "inherit"] });

  const figures = (file) => {
    // The first round warms the file cache.
    const [, ...lines] = fs.readFileSync(path.join(scratch, file), "utf8").trim().split("\n");
    const samples = lines.map((line) => line.split(" ").map(Number));
    return medians(
      samples.map(([wall, user, system, kB]) => ({ wall, cpu: user + system, memory: kB / 1024 })),
    );
  };
  return renderTable(
    Object.entries(titles).map(([name, title]) => ({
      title,
      rows: [
        { name: "api-steward", targets: [], ...figures(`${name}-ours`) },
        { name: "An empty Node script", targets: [underSeconds(1)], ...figures(`${name}-peer`) },
      ],
    })),
  );
}
