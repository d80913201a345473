// A version or lifecycle that `release submit` asks for travels in a file: a squash drops a commit's trailers.
import type { Api } from "../check/api.ts";
import { StewardError } from "../model/errors.ts";
import { parseLifecycle } from "../model/lifecycle.ts";
import { treePath } from "../workspace/paths.ts";
import type { Wish } from "./intent.ts";
import type { ReleaseRun } from "./start.ts";
import { versionIn } from "./version.ts";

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
  return parseWish(file, text);
}

/** A line that is not understood stops the release: passed over, it would give a tag that cannot be taken back. */
function parseWish(file: string, text: string): Wish {
  const wish: Wish = {};
  for (const [index, line] of text.split("\n").entries()) {
    if (line.trim() === "") continue;
    const [, key, value = ""] = /^(version|lifecycle)\s*:\s*(\S+)$/i.exec(line.trim()) ?? [];
    const isVersion = key?.toLowerCase() === "version";
    const version = isVersion ? versionIn(value) : undefined;
    const lifecycle = isVersion ? undefined : parseLifecycle(value);
    if (version) wish.version = `v${version.version}`;
    else if (lifecycle) wish.lifecycle = lifecycle;
    else {
      const cure = "Write `Version: v1.2.3` or `Lifecycle: beta`, or delete the file.";
      throw new StewardError(`This line asks for no release. ${cure}`, { file, line: index + 1 });
    }
  }
  return wish;
}
