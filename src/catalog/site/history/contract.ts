import type { Api } from "../../../check/api.ts";
import { SchemaError } from "../../../model/errors.ts";
import { decodeText } from "../../../workspace/text.ts";
import type { Tree } from "../../../workspace/tree.ts";
import type { Contract, SiteFiles } from "../model.ts";
import { publishedPath } from "../places.ts";

/** How much of a contract a page shows. The rest is a link away. */
const shownBytes = 100_000;
/** How Parquet and Avro files with records in them begin. */
const dataMagics = ["PAR1", "PARE", "Obj\x01"];

interface Destination {
  folder: string;
  isShown: boolean;
  output: SiteFiles;
}

/** Copies an API's files, and all that they reach, under their own paths, so that references still work. */
export async function publishContract(api: Api, tree: Tree, destination: Destination): Promise<Contract> {
  const { folder, isShown, output } = destination;
  const own = new Set(api.sources.flatMap(({ files }) => files));
  // Imports mean nothing without the roots and dependencies that buf's files state.
  const needed = api.sources.flatMap(({ reaches, toolFiles }) => [
    ...reaches,
    ...toolFiles.filter((file) => /(^|\/)buf\.[^/]+$/.test(file)),
  ]);
  const paths = [...new Set([...own, ...needed])];
  const contents = await Promise.all(paths.map((path) => readWithin(tree, path)));

  const contract: Contract = { folder, files: [], withheld: [] };
  let room = isShown ? shownBytes : 0;
  for (const [index, path] of paths.entries()) {
    const bytes = contents[index];
    if (!bytes) continue;
    if (dataMagics.includes(bytes.toString("latin1", 0, 4))) {
      contract.withheld.push(path);
      continue;
    }
    const publishedAs = publishedPath(path, decodeText(bytes.subarray(0, 1024)));
    const text = isShown && own.has(path) && bytes.length <= room ? decodeText(bytes) : undefined;
    if (text !== undefined) room -= bytes.length;
    contract.files.push({ path, publishedAs, isOwn: own.has(path), size: bytes.length, text });
    output.set(`${folder}/${publishedAs}`, bytes);
  }
  return contract;
}

function readWithin(tree: Tree, path: string): Promise<Buffer | undefined> {
  return tree.read(path).catch((error: unknown) => {
    if (error instanceof SchemaError) return undefined;
    throw error;
  });
}
