import { constants } from "node:fs";
import { access, stat } from "node:fs/promises";
import { createRequire } from "node:module";
import { delimiter, resolve } from "node:path";
import { StewardError } from "../model/errors.ts";
import type { Host } from "../workspace/host.ts";

const executable = process.platform === "win32" ? "buf.exe" : "buf";

/** The buf that `API_STEWARD_BUF` names, else the one installed with this package, else the one on PATH. */
export async function locateBuf(env: Host["env"]): Promise<string | undefined> {
  const named = env.API_STEWARD_BUF;
  if (!named) return firstProgram([...installed(), ...onPath(env, executable)]);
  // Falling back to another buf would hide the mistake.
  const found = await firstProgram(/[\\/]/.test(named) ? [resolve(named)] : onPath(env, named));
  if (found) return found;
  throw new StewardError(
    `API_STEWARD_BUF is \`${named}\`, which is not a program. Set it to the path of buf, or unset it.`,
  );
}

export async function findBuf(env: Host["env"]): Promise<string> {
  const found = await locateBuf(env);
  if (found) return found;
  throw new StewardError(
    "Protobuf is checked by buf, which was not found. Install api-steward with its optional dependencies, " +
      "put buf on PATH (https://buf.build/docs/cli/installation/), or set API_STEWARD_BUF to its path.",
  );
}

/** The binary itself: the `buf` command of @bufbuild/buf is a wrapper that would start Node once more. */
function installed(): string[] {
  const linuxNames: Record<string, string> = { arm64: "aarch64", arm: "armv7" };
  const arch = (process.platform === "linux" && linuxNames[process.arch]) || process.arch;
  try {
    // Strict package managers show the platform package to @bufbuild/buf alone.
    const wrapper = createRequire(import.meta.url).resolve("@bufbuild/buf/package.json");
    return [createRequire(wrapper).resolve(`@bufbuild/buf-${process.platform}-${arch}/bin/${executable}`)];
  } catch {
    return [];
  }
}

function onPath(env: Host["env"], name: string): string[] {
  const folders = (env.PATH ?? env.Path ?? "").split(delimiter);
  // An empty entry means the working folder, where a pull request could have put a program.
  return folders.filter(Boolean).map((folder) => resolve(folder, name));
}

async function firstProgram(paths: readonly string[]): Promise<string | undefined> {
  for (const path of paths) {
    try {
      await access(path, constants.X_OK);
      if ((await stat(path)).isFile()) return path;
    } catch {
      continue;
    }
  }
  return undefined;
}
