// Runs an action's bundle. A release tag carries one; any other ref is built here, once a job.
// This file runs as it is committed, so it imports nothing but Node's own modules.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

export async function launch(name) {
  const bundleIn = (folder) => path.join(folder, "dist", "actions", `${name}.js`);
  let bundle = bundleIn(root);
  try {
    if (!existsSync(bundle)) bundle = bundleIn(builtCopy());
  } catch (error) {
    const cure = "Use a release tag, which needs no build, or give the runner npm and a way to its registry.";
    console.log(`::error::This ref of api-steward has no bundle, and ${error.message}. ${cure}`);
    process.exitCode = 1;
    return;
  }
  await import(pathToFileURL(bundle).href);
}

/** The build is made in a copy, since with `uses: ./` the action's folder is the user's workspace. */
function builtCopy() {
  const key = createHash("sha256").update(root).digest("hex").slice(0, 16);
  const copy = path.join(
    process.env.RUNNER_TEMP || mkdtempSync(path.join(tmpdir(), "api-steward-")),
    `api-steward-${key}`,
  );
  if (existsSync(copy)) return copy;

  const draft = mkdtempSync(`${copy}-draft-`);
  console.log("::group::Building api-steward");
  try {
    const isSource = (file) =>
      !["node_modules", ".git", "dist"].includes(path.basename(path.relative(root, file)));
    cpSync(root, draft, { recursive: true, filter: isSource });
    dropUnneededDependencies(path.join(draft, "package.json"));
    // The flags outweigh NODE_ENV and the user's npm settings: esbuild's binary is an optional dependency.
    const flags = ["--include=dev", "--include=optional", "--ignore-scripts", "--no-audit", "--no-fund"];
    run("npm ci", draft, ...npm(["ci", "--prefer-offline", ...flags]));
    run("the build", draft, process.execPath, ["scripts/build.js", "--actions"]);
    // Only a finished build gets the name that later steps look for.
    renameSync(draft, copy);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    if (!existsSync(copy)) throw error;
  } finally {
    console.log("::endgroup::");
  }
  return copy;
}

/** The rest come to hundreds of megabytes, and buf is downloaded on demand. npm still goes by the lockfile. */
function dropUnneededDependencies(file) {
  const manifest = JSON.parse(readFileSync(file, "utf8"));
  const kept = manifest.buildDependencies.map((name) => [name, manifest.devDependencies[name]]);
  const devDependencies = Object.fromEntries(kept);
  writeFileSync(file, JSON.stringify({ ...manifest, dependencies: {}, devDependencies }));
}

/** The npm beside this Node, where the runner has kept it, else the one on PATH. */
function npm(args) {
  const script = ["../lib/node_modules", "node_modules"]
    .map((folder) => path.join(path.dirname(process.execPath), folder, "npm/bin/npm-cli.js"))
    .find(existsSync);
  if (script) return [process.execPath, [script, ...args]];
  return process.platform === "win32" ? ["cmd.exe", ["/d", "/c", "npm", ...args]] : ["npm", args];
}

function run(what, cwd, program, args) {
  // The step's inputs hold its token.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("INPUT_")));
  const { status, error } = spawnSync(program, args, { cwd, env, stdio: "inherit" });
  if (error) throw new Error(`${what} could not be started (${error.code})`);
  if (status !== 0) throw new Error(`${what} failed, as the log above shows`);
}
