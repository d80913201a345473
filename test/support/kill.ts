import { Folder } from "./repo.ts";
import { cli } from "./run.ts";

/** Names each step of the command as it happens: `git tag …` and `POST /path` once done, `write file` half way. */
const killer = `const childProcess = require("node:child_process");
const fs = require("node:fs");
let left = Number(process.env.KILL_COUNT);
const isDue = (step) => new RegExp(process.env.KILL_STEP).test(step) && --left === 0;
const die = () => { fs.writeSync(2, "killed"); process.kill(process.pid, "SIGKILL"); };

const { spawn } = childProcess;
childProcess.spawn = (program, args, options) =>
  spawn(program, args, options).on("exit", () => isDue([program, ...args].join(" ")) && die());

const { fetch } = globalThis;
globalThis.fetch = async (url, options) => {
  const response = await fetch(url, options);
  return isDue((options?.method ?? "GET") + " " + new URL(url).pathname) ? die() : response;
};

const { writeFileSync } = fs;
for (const [owner, name] of [[fs, "writeFileSync"], [fs, "appendFileSync"], [fs.promises, "writeFile"]]) {
  const write = owner[name];
  owner[name] = (file, content, options) => {
    if (!isDue("write " + file)) return write(file, content, options);
    writeFileSync(file, content.slice(0, content.length / 2), { flag: "a" });
    die();
  };
}`;

/** Runs the built command line, and kills it at the `count`-th step that matches. Says whether it came so far. */
export async function killedAt(
  [step, count = 1]: [RegExp, number?],
  place: { dir: string },
  args: string[],
  env: Record<string, string> = {},
) {
  const NODE_OPTIONS = `--require ${JSON.stringify(new Folder({ "kill.cjs": killer }).path("kill.cjs"))}`;
  const killing = { NODE_OPTIONS, KILL_STEP: step.source, KILL_COUNT: String(count) };
  return (await cli(place, args, { ...env, ...killing })).stderr.endsWith("killed");
}
