import type { Api } from "../../../check/api.ts";
import { SchemaError } from "../../../model/errors.ts";
import { shorten } from "../../../report/plain.ts";
import { decodeText, undecodableLine } from "../../../workspace/text.ts";
import type { Tree } from "../../../workspace/tree.ts";
import type { Contract, ContractFile, SiteFiles } from "../model.ts";
import { publishedPath } from "../places.ts";

/** How much of a contract a page shows. The rest is a link away. */
const shownLength = 100_000;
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
  const roots = api.sources.flatMap(({ path, files }) => (files.includes(path) ? [path] : []));
  const own = new Set([...roots, ...api.sources.flatMap(({ files }) => files)]);
  // Imports mean nothing without the roots and dependencies that buf's files state.
  const needed = api.sources.flatMap(({ reaches, toolFiles }) => [
    ...reaches,
    ...toolFiles.filter((file) => /(^|\/)buf\.(yaml|lock|work\.yaml)$/.test(file)),
  ]);
  const paths = [...new Set([...own, ...needed])];
  const contents = await Promise.all(paths.map((path) => readWithin(tree, path)));

  const contract: Contract = { folder, files: [], withheld: [] };
  let room = isShown ? shownLength : 0;
  for (const [index, path] of paths.entries()) {
    const bytes = contents[index];
    if (!bytes) continue;
    if (dataMagics.includes(bytes.toString("latin1", 0, 4))) {
      contract.withheld.push(path);
      continue;
    }
    const publishedAs = publishedPath(path, decodeText(bytes.subarray(0, 1024)));
    const shown =
      own.has(path) && room > 0 && undecodableLine(bytes) === undefined
        ? startOf(decodeText(bytes), room)
        : undefined;
    if (shown) room = shown.isWhole ? room - shown.text.length : 0;
    contract.files.push({ path, publishedAs, isOwn: own.has(path), size: bytes.length, shown });
    output.set(`${folder}/${publishedAs}`, bytes);
  }
  return contract;
}

function startOf(text: string, length: number): ContractFile["shown"] {
  // A plain slice would keep the whole of a large file in memory.
  return { text: Buffer.from(shorten(text, length)).toString(), isWhole: text.length <= length };
}

function readWithin(tree: Tree, path: string): Promise<Buffer | undefined> {
  return tree.read(path).catch((error: unknown) => {
    if (error instanceof SchemaError) return undefined;
    throw error;
  });
}
