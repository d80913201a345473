// The bot under load: 200 webhooks in four seconds, over 50 pull requests, on two instances and a real Redis.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { format } from "prettier";
import { project } from "../lib/tools.js";

const pullRequests = 50;
const titles = {
  peer: "Probot with nothing to do",
  calm: "api-steward",
  faults: "api-steward, with errors and a kill",
};

const percentile = (sorted, share) => sorted[Math.ceil(sorted.length * share) - 1];
const median = (values) =>
  percentile(
    values.toSorted((first, second) => first - second),
    0.5,
  );
const judged = (text, isMet) => `${text}: ${isMet ? "met" : "**missed**"}`;

/** A server's figures are not a process's, so this suite makes its own table. */
export function table(scratch, { runs }) {
  const rounds = Array.from({ length: runs }, (_, round) => {
    console.error(`bot: round ${round + 1} of ${runs}`);
    const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", "bench/bot/vitest.config.js"];
    const env = { ...process.env, FIGURES_FOLDER: scratch };
    execFileSync(process.execPath, vitest, { cwd: project, env, stdio: ["ignore", "ignore", "inherit"] });
    const read = (name) => [name, JSON.parse(fs.readFileSync(path.join(scratch, `${name}.json`), "utf8"))];
    return Object.fromEntries(Object.keys(titles).map(read));
  });
  const figure = (name, of) => median(rounds.map((round) => of(round[name])));
  const p99 = (name) => figure(name, ({ latencies }) => percentile(latencies, 0.99));

  const rows = Object.entries(titles).map(([name, title]) => {
    const p50 = figure(name, ({ latencies }) => percentile(latencies, 0.5));
    const times = [title, `${p50.toFixed(1)} ms`, `${p99(name).toFixed(0)} ms`];
    if (name === "peer") return [...times, "", "", "", ""];
    const calls = figure(name, (figures) => figures.calls / pullRequests);
    return [
      ...times,
      `${(p99(name) / p99("peer")).toFixed(1)}×`,
      figure(name, ({ seconds }) => (pullRequests * 60) / seconds).toFixed(0),
      calls.toFixed(1),
      `${judged("p99 < 100 ms", p99(name) < 100)}; ${judged("≤ 8 calls", calls <= 8)}`,
    ];
  });
  const head = [
    "Run",
    "Answer, p50",
    "p99",
    "p99 against Probot",
    "Pull requests a minute",
    "API calls each",
    "Target",
  ];
  const rule = ["-", "-:", "-:", "-:", "-:", "-:", "-"];
  return format([head, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n"), {
    parser: "markdown",
  });
}
