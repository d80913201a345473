import { folderOf, treePath } from "../../workspace/paths.ts";

export const configNames: readonly string[] = ["typemux.config.yaml", "typemux.config.yml"];

export function isTypeMuxPath(path: string): boolean {
  return /\.typemux$/i.test(path);
}

/** An import is looked for beside the file that has it, and then beside the schema's root. */
export async function importedFile(
  target: string,
  { file, root }: { file: string; root: string },
  exists: (path: string) => Promise<boolean>,
): Promise<string> {
  const [near, far] = [treePath(folderOf(file), target), treePath(folderOf(root), target)];
  // What cannot be read is reported when it is loaded, with the import's place.
  const isFar =
    near !== far && !(await exists(near).catch(() => true)) && (await exists(far).catch(() => false));
  return isFar ? far : near;
}
