// A version or lifecycle that `release submit` asks for travels in a file: a squash drops a commit's trailers.
import type { Api } from "../check/api.ts";
import { StewardError } from "../model/errors.ts";
import { parseLifecycle } from "../model/lifecycle.ts";
import { treePath } from "../workspace/paths.ts";
import type { Wish } from "./intent.ts";
import type { ReleaseRun } from "./start.ts";
import { parseVersion } from "./version.ts";

export function wishFileOf(folder: string): string {
  return treePath(folder, ".api-steward-release");
}

export function wishText({ version, lifecycle }: Wish): string {
  return (version ? `Version: ${version}\n` : "") + (lifecycle ? `Lifecycle: ${lifecycle}\n` : "");
}

/** Empty once a release has had the file as it is now. */
export async function pendingWish(
  { run, git, commit, files }: ReleaseRun,
  api: Api,
  newestTag?: string,
): Promise<Wish> {
  const file = wishFileOf(api.path);
  const text = files.has(file) ? await run.head.tree.text(file) : undefined;
  if (text === undefined) return {};
  if (newestTag) {
    const ends = [`refs/tags/${newestTag}`, commit];
    if ((await git.attempt(["diff", "--quiet", ...ends, "--", `:(literal)${file}`])) !== undefined) return {};
  }
  const wish: Wish = {};
  for (const [index, line] of text.split("\n").entries()) {
    const [, key, value = ""] = /^(Version|Lifecycle):\s*(\S+)$/.exec(line.trim()) ?? [];
    const lifecycle = key === "Lifecycle" ? parseLifecycle(value) : undefined;
    if (lifecycle) wish.lifecycle = lifecycle;
    else if (key === "Version") wish.version = `v${parseVersion(value).version}`;
    else if (line.trim() !== "") {
      const cure = "Write `Version: v1.2.3` or `Lifecycle: beta`, or delete the file.";
      throw new StewardError(`This line asks for no release. ${cure}`, { file, line: index + 1 });
    }
  }
  return wish;
}
