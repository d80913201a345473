import path from "node:path";

/** Whether a tree path is the folder itself or lies below it. "" is the root. */
export function isWithin(file: string, folder: string): boolean {
  return folder === "" || file === folder || (file.startsWith(folder) && file[folder.length] === "/");
}

export function leavesRoot(file: string): boolean {
  return file === ".." || file.startsWith("../") || path.isAbsolute(file);
}

/** Joins paths as users write them (`./a/`, `a\b`) into a tree path. */
export function treePath(...parts: string[]): string {
  const joined = path.posix.join(...parts.map((part) => part.replaceAll("\\", "/"))).replace(/\/$/, "");
  return joined === "." ? "" : joined;
}

export function relativeTreePath(root: string, absolute: string): string {
  return path.relative(root, absolute).split(path.sep).join("/");
}

export function folderOf(file: string): string {
  return file.slice(0, Math.max(file.lastIndexOf("/"), 0));
}

export function fileNameOf(file: string): string {
  return file.slice(file.lastIndexOf("/") + 1);
}
