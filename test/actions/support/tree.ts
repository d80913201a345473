import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { madeOnce } from "../../support/github/made-once.ts";

export const projectRoot = fileURLToPath(new URL("../../..", import.meta.url));

const builtAt = fs.statSync(path.join(projectRoot, "dist")).ctimeMs;
const shared = madeOnce(`runner-${builtAt}`, (folder) => {
  for (const name of ["action.yml", "actions", "package.json", "dist"])
    fs.cpSync(path.join(projectRoot, name), path.join(folder, "action", name), { recursive: true });
  fs.mkdirSync(path.join(folder, "bin"));
  for (const program of ["git", "tar", "gzip"]) {
    const found = execFileSync("which", [program], { encoding: "utf8" }).trim();
    fs.symlinkSync(found, path.join(folder, "bin", program));
  }
});

/** What a release tag gives the runner: the bundle, far from any node_modules. */
export const releasedTree = path.join(shared, "action");

/** A PATH with what every runner has, and with no buf, Node or npm. */
export const barePath = path.join(shared, "bin");

/** Spares a run that lasts half a second the compiling and collecting that pay only in a long one. */
export const thrift = {
  flags: [
    "--liftoff-only",
    "--max-lazy",
    "--no-opt",
    "--no-maglev",
    "--single-threaded-gc",
    "--min-semi-space-size=16",
  ],
  env: { NODE_COMPILE_CACHE: `${shared}-compiled` },
};

const nodes = path.join(projectRoot, "test/support/node24/node_modules");
const [node] = fs.existsSync(nodes) ? fs.readdirSync(nodes).filter((name) => name.startsWith("node-")) : [];
if (!node) throw new Error("The actions are tested under Node 24, which is not installed. Run `npm ci`.");
export const node24 = path.join(nodes, node, "bin/node");

/** A copy of the project's files as they would be committed, with no bundle and no node_modules. */
export function copySource(to: string) {
  const args = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const files = execFileSync("git", args, { cwd: projectRoot, encoding: "utf8" }).split("\0").filter(Boolean);
  for (const file of files.filter((name) => fs.existsSync(path.join(projectRoot, name)))) {
    fs.cpSync(path.join(projectRoot, file), path.join(to, file));
  }
  return to;
}
