import { fileNameOf, folderOf, isWithin } from "../../workspace/paths.ts";
import type { Tree } from "../../workspace/tree.ts";
import { isDraftFile } from "../../workspace/write.ts";

export type Ownership = "own" | "generated" | "vendored";

const vendored = /^(vendor|third[_-]party|node_modules|testdata|site-packages|\.?venv|\.yarn|\.apx-tools)$/i;
const generated = /^(gen|generated|__generated__|generated-sources)$/i;
/** These names are a build's output only beside its manifest. Elsewhere they are packages like any other. */
const output = /^(dist|build|target|out)$/i;
const manifest =
  /(^|\/)(go\.mod|package\.json|pom\.xml|build\.gradle(\.kts)?|pyproject\.toml|ap[xi]\.(yaml|lock))$/;
/** Below this, a folder is part of a package's name, as in `com.shop.vendor`. */
const jvmSources = /(^|\/)src\/\w+\/(java|kotlin|scala|groovy)\//;
/** The generator itself. */
const generator = /(^|\/)(cmd|tools|hack)\/gen$/;

/** Tells whose each file is, by its folders and by `.gitattributes`. */
export async function ownershipIn(
  tree: Tree,
  files: readonly string[],
): Promise<(file: string) => Ownership> {
  const projects = new Set(["", ...files.filter((file) => manifest.test(file)).map(folderOf)]);
  const known = new Map<string, Ownership>([["", "own"]]);
  const ofFolder = (folder: string): Ownership => {
    const ownership = known.get(folder) ?? work(folder, folderOf(folder));
    known.set(folder, ownership);
    return ownership;
  };
  const work = (folder: string, parent: string): Ownership => {
    const [above, name] = [ofFolder(parent), fileNameOf(folder)];
    if (above === "vendored" || generator.test(folder)) return above;
    // Fixtures that are whole projects are data. Other fixtures are code that the tests run.
    const isSample = projects.has(folder) && /(^|\/)(__)?fixtures(__)?(\/|$)/i.test(folder);
    if ((vendored.test(name) && !jvmSources.test(folder)) || isSample) return "vendored";
    const holdsGo = (): boolean => files.some((file) => file.endsWith(".go") && isWithin(file, folder));
    const isOutput = output.test(name) && projects.has(parent) && !projects.has(folder) && !holdsGo();
    return isOutput || generated.test(name) ? "generated" : above;
  };
  const attributes = files.includes(".gitattributes") ? await tree.read(".gitattributes") : undefined;
  const isMarked = await markedGenerated(attributes?.toString() ?? "");
  return (file) => {
    const ownership = isDraftFile(file) ? "vendored" : ofFolder(folderOf(file));
    return ownership === "own" && isMarked(file) ? "generated" : ownership;
  };
}

async function markedGenerated(attributes: string): Promise<(file: string) => boolean> {
  const lines = [...attributes.matchAll(/^([^#\s]\S*)(?!\S).*?[ \t](-?)linguist-generated(=false)?/gm)];
  if (lines.length === 0) return () => false;
  const { default: ignore } = await import("ignore");
  const patterns = lines.map(([, pattern, minus, no]) => `${minus || no ? "!" : ""}${pattern}`);
  const rules = ignore({ allowRelativePaths: true, ignorecase: false }).add(patterns);
  // Lock files are marked too, only to fold them away in reviews.
  return (file) => !file.endsWith("apx.lock") && rules.ignores(file);
}

/** Whether a file's first comments say that a tool wrote it. */
export function saysGenerated(text: string): boolean {
  return /^\s*(?:\/\/|#|\/?\*).*(?:generated\b.*\bDO NOT EDIT|@generated\b)/im.test(text.slice(0, 2000));
}
