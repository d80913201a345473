import { layoutOf, lineInPath } from "../../../model/api-id.ts";
import { folderOf, isWithin } from "../../../workspace/paths.ts";
import type { Tree } from "../../../workspace/tree.ts";
import { type Outline, outlineOf } from "./outline.ts";

/** A file, with where it lies. */
export interface Part extends Outline {
  /** Its API's folder, where it lies in the standard layout. */
  layout?: string;
  /** The nearest folder with a package manifest. */
  project: string;
}

const manifest =
  /(^|\/)(package\.json|go\.mod|pom\.xml|build\.gradle(\.kts)?|Cargo\.toml|pyproject\.toml|Gemfile|composer\.json|[^/]+\.csproj)$/;

export async function readParts(tree: Tree, files: readonly string[]): Promise<Part[]> {
  const outlines = (await Promise.all(files.map((file) => tree.scan(file, outlineOf)))).map(
    // One that cannot be read must fail when it is loaded, not vanish.
    (outline, index): Outline => outline ?? { ...outlineOf("", files[index] ?? ""), content: "schema" },
  );
  const all = files.length > 1 ? await tree.files() : [];
  const projects = new Set(all.filter((file) => manifest.test(file)).map(folderOf));
  const projectOf = (folder: string): string =>
    folder === "" || projects.has(folder) ? folder : projectOf(folderOf(folder));
  return outlines.map((outline) => ({
    ...outline,
    layout: layoutOf("graphql", outline.file)?.folder,
    project: projectOf(folderOf(outline.file)),
  }));
}

/** Whether their paths alone say that two files belong to different APIs. */
export function areApart(first: Part, second: Part): boolean {
  if (first.layout !== undefined || second.layout !== undefined) return first.layout !== second.layout;
  const [one, other] = [lineInPath(first.file), lineInPath(second.file)];
  return one !== undefined && other !== undefined && one !== other;
}

export function commonFolder(files: readonly string[]): string {
  let folder = folderOf(files[0] ?? "");
  for (const file of files) while (!isWithin(file, folder)) folder = folderOf(folder);
  return folder;
}

/** How many folders deep two files' paths agree. */
export function nearness(first: string, second: string): number {
  const folder = commonFolder([first, second]);
  const depth = folder.split("/").filter(Boolean).length;
  // A file in that folder itself is nearer than one in another branch of it.
  return folderOf(second) === folder ? depth + 0.5 : depth;
}
