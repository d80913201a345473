import { execFile } from "node:child_process";
import os from "node:os";
import { StewardError } from "../../model/errors.ts";
import type { Host } from "../../workspace/host.ts";
import { onPath, programsAmong } from "../../workspace/programs.ts";

type Env = Host["env"];

const isWindows = os.platform() === "win32";

/** Each toolchain's programs, and its package for Homebrew, apt and Scoop. */
const toolchains = {
  go: { names: ["go"], brew: "go", apt: "golang-go", scoop: "go" },
  node: { names: ["node"], brew: "node", apt: "nodejs", scoop: "nodejs" },
  npm: { names: ["npm"], brew: "node", apt: "npm", scoop: "nodejs" },
  python: { names: ["python3", "python"], brew: "python", apt: "python3-pip", scoop: "python" },
  java: { names: ["java"], brew: "openjdk", apt: "default-jdk", scoop: "java/openjdk" },
  mvn: { names: ["mvn"], brew: "maven", apt: "maven default-jdk", scoop: "maven" },
};

/** It stops every API alike, so it is said once. */
export class ToolError extends StewardError {}

export async function findProgram(env: Env, names: readonly string[]): Promise<string | undefined> {
  const endings = isWindows ? [".exe", ".cmd"] : [""];
  const files = names.flatMap((name) => endings.map((ending) => name + ending));
  return (await programsAmong(files.flatMap((file) => onPath(env, file))))[0];
}

export function installCommand(toolchain: keyof typeof toolchains): string {
  const { brew, apt, scoop } = toolchains[toolchain];
  if (isWindows) return `scoop install ${scoop}`;
  return os.platform() === "darwin" ? `brew install ${brew}` : `sudo apt-get install ${apt}`;
}

export async function requireProgram(env: Env, toolchain: keyof typeof toolchains): Promise<string> {
  const { names } = toolchains[toolchain];
  const found = await findProgram(env, names);
  if (found) return found;
  throw new ToolError(
    `This needs ${names[0]}, which is not on PATH. Install it: ${installCommand(toolchain)}`,
  );
}

interface Start {
  cwd: string;
  env: Env;
  /** What a failure is called, such as "npm could not install x". */
  failure: string;
}

/** Standard output. A failure is a StewardError with the end of what the program said. */
export function runProgram([program = "", ...args]: readonly string[], start: Start): Promise<string> {
  // Windows starts a .cmd file only through its shell.
  const shell = isWindows && program.endsWith(".cmd");
  const quoted = (word: string): string => (shell ? `"${word}"` : word);
  const options = { cwd: start.cwd, env: start.env, maxBuffer: Infinity, shell, windowsHide: true };
  return new Promise((resolve, reject) => {
    const child = execFile(quoted(program), args.map(quoted), options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const said = gist(`${stdout}\n${stderr}`) || `It ended with ${error.code ?? error.signal}.`;
      reject(new StewardError(`${start.failure}:\n${said}`));
    });
    child.stdin?.end();
  });
}

/** The last lines, without stack frames, colours or a registry's password. */
function gist(output: string): string {
  const lines = output
    .replace(/\p{Cc}\[[\d;]*m/gu, "")
    .replace(/(?<=:\/\/)[^\s/@]+@/g, "")
    .split(/\r?\n/)
    .filter(
      (line) =>
        line.trim() &&
        !/^\s+at \S|^\[(INFO|WARNING)\]|^\[ERROR\]\s*($|To see|Re-run|For more|\[Help)/.test(line),
    );
  return lines
    .slice(-12)
    .map((line) => `  ${line.slice(0, 500)}`)
    .join("\n");
}
