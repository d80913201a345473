import { banner } from "../idl/target.ts";
import { StewardError } from "../model/errors.ts";
import { folderOf, treePath } from "../workspace/paths.ts";
import { decodeText } from "../workspace/text.ts";
import type { Tree } from "../workspace/tree.ts";
import type { ConversionPlan } from "./plan.ts";

/** A file of the output folder, held against a plan. */
export interface Comparison {
  /** In the tree. */
  file: string;
  /** "stale" is a file that this source once gave, and gives no more. */
  state: "current" | "missing" | "changed" | "stale";
  found?: string;
  planned?: string;
}

/** Each planned file, then each stale one. How a file was saved (its line ends, its encoding) is no difference. */
export async function compareOutput(tree: Tree, output: string, plan: ConversionPlan): Promise<Comparison[]> {
  const textOf = async (file: string): Promise<string | undefined> => {
    const bytes = await tree.read(file);
    return bytes && decodeText(bytes);
  };
  if ((await tree.kindOf(output)) === "file") {
    throw new StewardError("The output is a folder, and this is a file. Name a folder.", { file: output });
  }
  const comparisons: Comparison[] = [];
  const own = plan.files.map(({ path, content }) => ({ path: treePath(output, path), content }));
  for (const { path: file, content: planned } of [...plan.emitted, ...own]) {
    const found = await textOf(file);
    const isSame = found === decodeText(Buffer.from(planned));
    comparisons.push({
      file,
      found,
      planned,
      state: found === undefined ? "missing" : isSame ? "current" : "changed",
    });
  }
  for (const file of plan.stale) comparisons.push({ file, found: await textOf(file), state: "stale" });
  // Of ours, only protobuf's files come and go, with the namespaces.
  const planned = new Set(comparisons.map(({ file }) => file));
  if (!own.some(({ path }) => path.endsWith(".proto"))) return comparisons;
  for (const file of await tree.files(output)) {
    if (planned.has(file) || folderOf(file) !== output || !file.endsWith(".proto")) continue;
    const found = await textOf(file);
    if (found?.startsWith(`// ${banner(plan.inputs[0] ?? "")}\n`))
      comparisons.push({ file, found, state: "stale" });
  }
  return comparisons;
}

/** The unified diff from what is there to what would be generated. */
export async function diffOf({ file, found, planned }: Comparison): Promise<string> {
  const { unifiedDiff } = await import("../workspace/diff.ts");
  return unifiedDiff(file, found, planned);
}
