import type { ApiSource } from "../formats/format.ts";
import { CommitTree } from "../workspace/commit-tree.ts";
import { TooLarge } from "../workspace/file-size.ts";
import { folderOf, treePath } from "../workspace/paths.ts";
import { isSameText } from "../workspace/text.ts";
import type { Tree } from "../workspace/tree.ts";
import type { Pair } from "./pairing.ts";

/** Which of a schema's files differ from the baseline's, found without parsing any. */
export interface Edits {
  own: string[];
  reached: string[];
  tools: string[];
}

export async function editsOf({ before, after }: Pair<ApiSource>): Promise<Edits> {
  if (!before || !after) return { own: [...((after ?? before)?.files ?? [])], reached: [], tools: [] };
  const differing = async (kind: "files" | "reaches" | "toolFiles"): Promise<string[]> => {
    const left = new Set(before[kind]);
    const results = await Promise.all(
      after[kind].map(async (file) => {
        const old = [movedBack(file, before, after), file].find((candidate) => left.has(candidate));
        if (old !== undefined) left.delete(old);
        return old !== undefined && (await isSameFile(before.tree, old, after.tree, file)) ? [] : [file];
      }),
    );
    return [...results.flat(), ...left];
  };
  const [own, reached, tools] = await Promise.all([
    differing("files"),
    differing("reaches"),
    differing("toolFiles"),
  ]);
  return { own, reached, tools };
}

/** Where a file was, if it moved along with its API. */
function movedBack(file: string, before: ApiSource, after: ApiSource): string {
  if (before.path === after.path) return file;
  if (file === after.path) return before.path;
  const [from, to] = [before, after].map(({ path, files }) => (files.includes(path) ? folderOf(path) : path));
  return treePath(from ?? "", relative(to ?? "", file));
}

function relative(folder: string, file: string): string {
  if (folder === "") return file;
  return file.startsWith(`${folder}/`)
    ? file.slice(folder.length + 1)
    : `../${relative(folderOf(folder), file)}`;
}

/** Two links out of the repository are alike. Of two files that are too large to be read, that is not known. */
function refusal(error: unknown): TooLarge | "refused" {
  return error instanceof TooLarge ? error : "refused";
}

export async function isSameFile(before: Tree, old: string, after: Tree, file: string): Promise<boolean> {
  if (old === file && before instanceof CommitTree && before.isUnchanged(file)) return true;
  const [first, second] = await Promise.all([
    before.read(old).catch(refusal),
    after.read(file).catch(refusal),
  ]);
  return Buffer.isBuffer(first) && Buffer.isBuffer(second) ? isSameText(first, second) : first === second;
}
