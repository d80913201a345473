// Times whole processes. bash gives the times to the millisecond, and GNU time the peak memory.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/**
 * @typedef {object} Contender
 * @property {string} name
 * @property {string[]} command The program and its arguments.
 * @property {string} [cwd] By default the suite's scratch folder.
 * @property {Record<string, string>} [env]
 * @property {number} [exits] The exit code of a run that did its work. By default 0.
 * @property {() => void} [prepare] Called before each run, off the clock.
 * @property {(stdout: string) => string} [result] What a run found, for the table. Throws where that is wrong.
 * @property {boolean} [once] Too slow to repeat.
 * @property {import("./targets.js").Target[]} [targets] For a peer: how ours should compare with it.
 *
 * @typedef {object} Comparison
 * @property {string} title
 * @property {Contender} ours
 * @property {Contender[]} [peers]
 * @property {boolean} [brief] Over in a moment, so run five times as often.
 */

export const gnuTime = process.platform === "darwin" ? "gtime" : "time";
const timed = 'TIMEFORMAT="%3R %3U %3S"; to=$1; shift; { time "$@" >"$to/out" 2>"$to/err"; } 2>"$to/times"';

// Extra certificates double the start of every Node process, which would flatter a ratio to an empty one.
const plainEnv = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined, LC_NUMERIC: "C" };

/** Runs each in turn, round after round, so that a change in the machine's load falls on all alike. */
export function measureSideBySide({ ours, peers = [], brief }, scratch, { runs, skip }) {
  const isSkipped = ({ name }) => skip.some((word) => name.toLowerCase().includes(word.toLowerCase()));
  const samples = new Map([ours, ...peers.filter((peer) => !isSkipped(peer))].map((each) => [each, []]));
  const rounds = brief ? runs * 5 : runs;
  // Round 0 warms the file cache and is not counted.
  for (let round = 0; round <= rounds; round++) {
    for (const [contender, taken] of samples) {
      if (contender.once && round !== 1) continue;
      const sample = measure(contender, scratch);
      if (round > 0) taken.push(sample);
    }
  }
  return [...samples].map(([{ name, targets = [] }, taken]) => ({ name, targets, ...medians(taken) }));
}

export function medians(taken) {
  const [wall, cpu, memory] = ["wall", "cpu", "memory"].map((key) => median(taken.map((run) => run[key])));
  return { wall, cpu, memory, runs: taken.length, result: taken[0].result };
}

function measure({ name, command, cwd, env, exits = 0, prepare, result }, scratch) {
  const to = path.join(scratch, ".measure");
  const read = (file) => fs.readFileSync(path.join(to, file), "utf8");
  fs.mkdirSync(to, { recursive: true });
  prepare?.();
  const { status, error } = spawnSync(
    gnuTime,
    ["--quiet", "--format=%M", `--output=${to}/memory`, "bash", "-c", timed, "bash", to, ...command],
    { cwd: cwd ?? scratch, env: { ...plainEnv, ...env }, stdio: "ignore" },
  );
  if (error) throw new Error(`The benchmark needs GNU time on PATH as \`${gnuTime}\` (${error.code}).`);
  if (status !== exits) {
    const said = `${read("err")}${read("out")}`.slice(0, 2000);
    throw new Error(`${name} ended with ${status}, not ${exits}, so its time means nothing.\n${said}`);
  }
  const [wall, user, system] = read("times").split(" ").map(Number);
  return { wall, cpu: user + system, memory: Number(read("memory")) / 1024, result: result?.(read("out")) };
}

function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
