// Releases the version in package.json: tags a commit that is HEAD plus the built dist/, and moves the
// major tag to it. No branch gets the bundle. Run it from the repository's root, after `npm run prepare`.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import semver from "semver";

function git(args, env = {}, input = "") {
  const options = {
    input,
    encoding: "utf8",
    env: { ...process.env, ...env },
    stdio: ["pipe", "pipe", "inherit"],
  };
  return execFileSync("git", args, options).trim();
}

function refuse(message) {
  console.error(message);
  process.exit(1);
}

function commitWithBundle(message) {
  const folder = mkdtempSync(join(tmpdir(), "api-steward-release-"));
  const index = { GIT_INDEX_FILE: join(folder, "index") };
  try {
    git(["read-tree", "HEAD"], index);
    // Bytecode serves only the Node that made it.
    git(["add", "--force", "dist", ":(exclude)*.bin"], index);
    // Where it finds scripts, npm would install a git URL's development dependencies and build it again.
    const built = `${JSON.stringify({ ...manifest, scripts: undefined }, null, 2)}\n`;
    const blob = git(["hash-object", "-w", "--stdin"], {}, built);
    git(["update-index", "--cacheinfo", "100644", blob, "package.json"], index);
    return git(["commit-tree", "-p", "HEAD", "-m", message, git(["write-tree"], index)]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const version = semver.parse(manifest.version);
if (!version) refuse("The version in package.json is not a semantic version.");
const tag = `v${version}`;

const bundles = readdirSync("actions")
  .filter((name) => existsSync(`actions/${name}/main.ts`))
  .map((name) => `dist/actions/${name}.js`);
const types = manifest.exports?.["."].types ?? [];
const missing = [bundles, types, "dist/THIRD-PARTY-NOTICES.txt"].flat().find((file) => !existsSync(file));
if (missing) refuse(`${missing} is missing. Run \`npm run prepare\` first.`);
if (git(["status", "--porcelain"]))
  refuse("The bundle would not match its source. Commit or drop the changes first.");

const released = git(["ls-remote", "--tags", "--refs", "origin"]).match(/(?<=\trefs\/tags\/)v.+/g) ?? [];
if (released.includes(tag)) refuse(`${tag} is released already. Raise the version in package.json.`);

// The major tag follows the newest stable version: neither a prerelease nor a fix to an older minor.
const movesMajor =
  version.prerelease.length === 0 && !semver.maxSatisfying(released, `>${version} <${version.major + 1}`);
const commit = commitWithBundle(`Bundle ${tag}`);
git(["tag", "--force", "--message", `api-steward ${tag}`, tag, commit]);
git([
  "push",
  "--atomic",
  "origin",
  `refs/tags/${tag}`,
  ...(movesMajor ? [`+${commit}:refs/tags/v${version.major}`] : []),
]);
console.log(`Released ${tag}${movesMajor ? `, and moved v${version.major} to it` : ""}.`);
