import { SchemaError } from "../../model/errors.ts";
import { refuseEmpty } from "../../workspace/mishaps.ts";
import type { Tree } from "../../workspace/tree.ts";
import type { Place, Schema } from "../model.ts";
import { link } from "./link.ts";
import { importedFile } from "./names.ts";
import { type ParsedFile, parseFile } from "./parser.ts";

/** Reads a TypeMUX file with all that it imports. Throws a SchemaError. */
export async function loadTypeMux(tree: Pick<Tree, "text">, root: string): Promise<Schema> {
  const parsed = new Map<string, ParsedFile>();
  const exists = async (file: string): Promise<boolean> => (await tree.text(file)) !== undefined;
  const visit = async (file: string, chain: readonly string[], at: Place): Promise<void> => {
    if (chain.includes(file)) {
      const cycle = [...chain.slice(chain.indexOf(file)), file].join(" → ");
      throw new SchemaError(`Circular import: ${cycle}. Move what they share to a file of its own.`, at);
    }
    if (parsed.has(file)) return;
    const text = await tree.text(file).catch((error: unknown) => {
      throw error instanceof SchemaError && error.position.line === undefined
        ? new SchemaError(error.message, at)
        : error;
    });
    if (text === undefined) {
      throw new SchemaError(
        `There is no file \`${file}\`. An import's path is relative to the file that has it.`,
        at,
      );
    }
    if (file === root) refuseEmpty(file, text);
    const own = parseFile(file, text);
    for (const { path, at: place } of own.imports)
      await visit(await importedFile(path, { file, root }, exists), [...chain, file], place);
    parsed.set(file, own);
  };
  await visit(root, [], { file: root, line: 1 });
  return link(root, [...parsed.values()]);
}
