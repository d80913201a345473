import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { StewardError } from "../model/errors.ts";
import type { BufPin, Host } from "../workspace/host.ts";
import { executable, onPath, programsAmong } from "../workspace/programs.ts";
import { bufPlatform, bufVersion } from "./buf-release.ts";

/** Where downloads are kept, and who is told of one. */
export interface BufDownloads {
  folder?: string;
  /** Download our own version where none is pinned and none is at hand. */
  whenMissing?: boolean;
  announce?(message: string): void;
}

const buf = executable("buf");

/** The buf that `API_STEWARD_BUF` names, else the one installed with this package, else the one on PATH. */
export async function findBuf(env: Host["env"], pin?: BufPin, downloads: BufDownloads = {}): Promise<string> {
  const atHand = await programsAtHand(env);
  if (pin) return pinnedBuf(env, pin, atHand, downloads);
  if (atHand[0]) return atHand[0];
  if (downloads.whenMissing) return cachedBuf(env, bufVersion, "is not on PATH", downloads);
  throw new StewardError(
    "Protobuf is checked by buf, which was not found. Install api-steward with its optional dependencies, " +
      "put buf on PATH (https://buf.build/docs/cli/installation/), or set API_STEWARD_BUF to its path.",
  );
}

async function programsAtHand(env: Host["env"]): Promise<string[]> {
  const usual = await programsAmong([...installed(), ...onPath(env, buf)]);
  const named = env.API_STEWARD_BUF;
  if (!named) return usual;
  // Falling back to another buf would hide the mistake.
  const [found] = await programsAmong(/[\\/]/.test(named) ? [resolve(named)] : onPath(env, named));
  if (found) return [found, ...usual];
  throw new StewardError(
    `API_STEWARD_BUF is \`${named}\`, which is not a program. Set it to the path of buf, or unset it.`,
  );
}

/** The binary itself: the `buf` command of @bufbuild/buf is a wrapper that would start Node once more. */
function installed(): string[] {
  try {
    // Strict package managers show the platform package to @bufbuild/buf alone.
    const wrapper = createRequire(import.meta.url).resolve("@bufbuild/buf/package.json");
    return [createRequire(wrapper).resolve(`@bufbuild/buf-${bufPlatform()}/bin/${buf}`)];
  } catch {
    return [];
  }
}

async function pinnedBuf(
  env: Host["env"],
  { version, folders }: BufPin,
  atHand: readonly string[],
  downloads: BufDownloads,
): Promise<string> {
  const ofApx = [...folders, join(homeOf(env), ".apx", "tools", "buf", `v${version}`)];
  for (const program of [...atHand, ...(await programsAmong(ofApx.map((folder) => join(folder, buf))))]) {
    if ((await versionOf(program, env)) === version) return program;
  }
  const program = await cachedBuf(env, version, "`tools.buf.version` pins, is not at hand", downloads);
  const actual = await versionOf(program, env);
  if (actual === version) return program;
  throw new StewardError(
    `\`tools.buf.version\` pins buf ${version}, and ${program} ${actual ? `is ${actual}` : "does not run"}. ` +
      "Delete that file, so that it is downloaded again.",
  );
}

function versionOf(program: string, env: Host["env"]): Promise<string | undefined> {
  return new Promise((done) => {
    execFile(program, ["--version"], { env, timeout: 30_000 }, (error, stdout, stderr) =>
      done(error ? undefined : (stdout || stderr).trim()),
    );
  });
}

async function cachedBuf(
  env: Host["env"],
  version: string,
  lack: string,
  downloads: BufDownloads,
): Promise<string> {
  const caches = downloads.folder || env.XDG_CACHE_HOME || env.LOCALAPPDATA || join(homeOf(env), ".cache");
  const file = resolve(caches, "api-steward", "buf", version, bufPlatform(), buf);
  if ((await programsAmong([file])).length > 0) return file;
  const { downloadBuf } = await import("./buf-download.ts");
  await downloadBuf({ env, home: homeOf(env), version, file, announce: downloads.announce }).catch(
    (error: unknown) => {
      if (!(error instanceof StewardError)) throw error;
      throw new StewardError(
        `Protobuf is checked by buf ${version}, which ${lack} and could not be downloaded: ${error.reason}, ` +
          "or put buf on PATH in that version.",
      );
    },
  );
  return file;
}

function homeOf(env: Host["env"]): string {
  return env.HOME || env.USERPROFILE || homedir();
}
