// The programs that are timed. Peers and inputs are installed on first use into bench/.cache, which git ignores.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const project = fileURLToPath(new URL("../..", import.meta.url));
const cache = path.join(project, "bench/.cache");
const showErrors = { stdio: ["ignore", "ignore", "inherit"] };

/** The command that runs the built command line. */
export function steward(...args) {
  return [process.execPath, path.join(project, "dist/cli.cjs"), ...args];
}

/** The folder and version of an npm package, each in an install of its own. */
export function npmPackage(name, range = "latest") {
  const prefix = path.join(cache, `${name}@${range}`.replaceAll("/", "+"));
  const folder = path.join(prefix, "node_modules", name);
  // npm writes the lockfile last, so an install that was cut short is made again.
  if (!fs.existsSync(path.join(prefix, "package-lock.json"))) {
    console.error(`Installing ${name}@${range}`);
    const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
    execFileSync("npm", ["install", "--prefix", prefix, ...flags, `${name}@${range}`], showErrors);
  }
  const { version, bin } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  return { folder, version, command: (program) => [process.execPath, path.join(folder, bin[program])] };
}

/** The path and version of the latest release of a Go program. */
export function goProgram(module) {
  const GOBIN = path.join(cache, "bin");
  const program = path.join(GOBIN, path.posix.basename(module));
  if (!fs.existsSync(program)) {
    console.error(`Installing ${module}`);
    execFileSync("go", ["install", `${module}@latest`], { ...showErrors, env: { ...process.env, GOBIN } });
  }
  const built = execFileSync("go", ["version", "-m", program], { encoding: "utf8" });
  return { program, version: /^\s*mod\s+\S+\s+v(\S+)/m.exec(built)?.[1] };
}

/** Writes `{ path: text }` under a folder. */
export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

/** Runs git without the user's own settings, whose signing and hooks have no place in a throwaway repository. */
export function git(cwd, ...args) {
  const identity = ["-c", "user.name=Bench", "-c", "user.email=bench@example.com", "-c", "gc.auto=0"];
  const env = { ...process.env, GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };
  execFileSync("git", [...identity, ...args], { ...showErrors, cwd, env });
}

/** A `result` for a `--json` report: counts its breaks, and refuses any other number than the expected. */
export function expectBreaks(expected) {
  return (stdout) => {
    const changes = JSON.parse(stdout).apis.flatMap((api) => api.changes);
    const found = changes.filter(({ impact }) => impact === "breaking").length;
    if (found !== expected) throw new Error(`api-steward found ${found} breaks, not ${expected}.`);
    return `${found} break${found === 1 ? "" : "s"}`;
  };
}
