import fs from "node:fs";
import path from "node:path";
import type { Run } from "../../check/start.ts";
import { StewardError } from "../../model/errors.ts";
import type { JsonObject } from "../../model/json.ts";
import { parseCatalogOf } from "../../workspace/config/catalog-facts.ts";
import { ifPresent } from "../../workspace/folder-tree.ts";
import { leavesRoot, relativeTreePath, treePath } from "../../workspace/paths.ts";
import { decodeText } from "../../workspace/text.ts";
import { realLocation } from "../../workspace/workspace.ts";
import { refuseDevice } from "../../workspace/write.ts";
import { type Catalog, type CatalogEntry, defaultCatalogFile } from "../catalog.ts";
import { readCatalog } from "../parse.ts";

/** The catalog that a new one starts from. */
export interface Existing {
  /** Where the new one goes: from the repository's root, or absolute where it is outside. */
  file: string;
  /** What is there. */
  bytes?: Buffer;
  isNew: boolean;
  /** That file, or for a new file the repository's usual catalog, with all its keys and comments. */
  model?: { text: string; value: JsonObject };
  catalog?: Catalog;
  entries: ReadonlyMap<string, CatalogEntry>;
}

export async function readExisting({ root, head }: Run, output: string | undefined): Promise<Existing> {
  if (output !== undefined) await refuseDevice(output);
  const usual = treePath(head.config.apxFolder, defaultCatalogFile);
  const inTree = output === undefined ? usual : relativeTreePath(root, realLocation(output));
  const file = leavesRoot(inTree) ? path.resolve(root, inTree) : inTree;
  const bytes = leavesRoot(inTree)
    ? ifPresent(file, () => fs.readFileSync(file))
    : await head.tree.read(file);
  const own = bytes && decodeText(bytes);
  // An empty file, as `touch` or `mktemp` leaves one, has nothing to lose.
  const isNew = !own?.trim();
  const [from, text] = isNew ? [usual, await head.tree.text(usual)] : [file, own];
  // Other tools keep files of the usual name too.
  if (text === undefined || (isNew && !/\bmodules\b/.test(text)))
    return { file, bytes, isNew, entries: new Map() };

  const document = await parseCatalogOf(head.tree, from, text);
  const catalog = readCatalog(document);
  const entries = new Map<string, CatalogEntry>();
  catalog.modules.forEach((entry, index) => {
    if (entries.has(entry.id)) {
      const position = { file: from, line: document.lineOf(`/modules/${index}`) };
      throw new StewardError(`${entry.id} is listed twice. Join the two entries.`, position);
    }
    entries.set(entry.id, entry);
  });
  return { file, bytes, isNew, model: { text, value: document.value as JsonObject }, catalog, entries };
}
