// Makes trees beside a clone, whose index and files are not touched.
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { StewardError } from "../model/errors.ts";
import type { Host } from "./host.ts";
import { Git } from "./git.ts";

interface Clone {
  root: string;
  env: Host["env"];
}

/** Gives `work` an index that holds `tree`, and an empty folder as its work tree. */
export async function withIndex<Result>(
  { root, env }: Clone,
  tree: string,
  work: (scratch: Git, folder: string) => Promise<Result>,
): Promise<Result> {
  const home = await fs.mkdtemp(path.join(env.RUNNER_TEMP || os.tmpdir(), "api-steward-"));
  try {
    const folder = path.join(home, "files");
    await fs.mkdir(folder);
    const scratch = new Git(folder, {
      ...env,
      GIT_DIR: await new Git(root, env).run(["rev-parse", "--absolute-git-dir"]),
      GIT_WORK_TREE: folder,
      GIT_INDEX_FILE: path.join(home, "index"),
      GIT_LITERAL_PATHSPECS: "1",
      GIT_LFS_SKIP_SMUDGE: "1",
    });
    await scratch.run(["read-tree", "--no-sparse-checkout", tree]);
    return await work(scratch, folder);
  } finally {
    await fs.rm(home, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** The tree of `base` with some files written. `cure` says what to do where one of them is a link. */
export function treeWith(
  clone: Clone,
  base: string,
  edits: readonly { file: string; after: string | Buffer }[],
  cure: string,
): Promise<string> {
  return withIndex(clone, base, async (git, folder) => {
    const staged = await git.records(["ls-files", "--stage", "-z"]);
    const modes = new Map(
      staged.map((record) => [record.slice(record.indexOf("\t") + 1), record.slice(0, 6)]),
    );
    for (const [index, { after }] of edits.entries())
      await fs.writeFile(path.join(folder, String(index)), after);
    const names = edits.map((_, index) => `${index}\n`).join("");
    const blobs = (await git.bytes(["hash-object", "-w", "--no-filters", "--stdin-paths"], names))
      .toString()
      .split("\n");
    const entries = edits.map(({ file }, index) => {
      const mode = modes.get(file) ?? "100644";
      if (!mode.startsWith("100"))
        throw new StewardError(`It is a link, and would have to change. ${cure}`, { file });
      return `${mode} ${blobs[index]}\t${file}\0`;
    });
    await git.bytes(["update-index", "-z", "--index-info"], entries.join(""));
    // A partial clone would otherwise fetch every file, only to see that it exists.
    return git.run(["write-tree", "--missing-ok"]);
  });
}
