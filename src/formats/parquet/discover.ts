import { layoutOf } from "../../model/api-id.ts";
import { StewardError } from "../../model/errors.ts";
import { decodeText } from "../../workspace/text.ts";
import { openingOf, type Tree } from "../../workspace/tree.ts";
import type { ApiSource, DiscoveryRequest } from "../format.ts";
import { hasParquetName, isDataFile, isLfsPointer, isNumbered, isPartFile } from "./files.ts";
import { openingWords } from "./tokens.ts";

type Content = { kind: "data" | "other" } | { kind: "notation"; name?: string };

/** More than any licence header, and even, so that UTF-16 is cut between characters. */
const openingBytes = 16_384;

/**
 * Message notation is an API wherever it lies. A data file is one only where someone meant it to be: named,
 * or in the standard layout with no written schema beside it, of which it would be a sample.
 */
export async function discover({ tree, candidates, declared }: DiscoveryRequest): Promise<ApiSource[]> {
  const contents = new Map<string, Content>();
  // One at a time, since any of them may be large.
  for (const file of candidates) {
    if (declared.has(file) || !isPartFile(file)) contents.set(file, await contentOf(tree, file));
  }
  const lineOf = (file: string): string | undefined => layoutOf("parquet", file)?.folder;
  const written = new Set(
    [...contents].filter(([, { kind }]) => kind === "notation").map(([file]) => lineOf(file)),
  );
  const isApi = (file: string, { kind }: Content): boolean => {
    if (declared.has(file) || kind === "notation") return true;
    const line = lineOf(file);
    return (
      line !== undefined &&
      hasParquetName(file) &&
      (kind === "other" || (!written.has(line) && !isNumbered(file)))
    );
  };
  return [...contents]
    .filter(([file, content]) => isApi(file, content))
    .map(([path, content]) => {
      const name = content.kind === "notation" ? content.name : undefined;
      return { tree, path, files: [path], reaches: [], toolFiles: [], name };
    });
}

/** Reads bytes, where `tree.scan` would decode the whole of a data file as text. */
async function contentOf(tree: Tree, file: string): Promise<Content> {
  const bytes = await tree
    .read(file)
    .catch(openingOf)
    .catch((error: unknown) => {
      if (!(error instanceof StewardError)) throw error;
    });
  if (!bytes) return { kind: "other" };
  if (isDataFile(bytes) || isLfsPointer(bytes)) return { kind: "data" };
  const words = openingWords(decodeText(bytes.subarray(0, openingBytes)), 8);
  const opening = words.join(" ").toLowerCase();
  // Protobuf opens alike, so where the name does not say Parquet, the first column must.
  const isNotation = hasParquetName(file)
    ? /^(message|required group) /.test(opening)
    : /^message \S+ \{ (required|optional|repeated) (group|binary|boolean|int96|fixed_len_byte_array|(int32|int64|float|double) \S+ [;(])/.test(
        opening,
      );
  if (!isNotation) return { kind: "other" };
  // Tools give every schema the same name, which then tells nothing of a move.
  const [keyword, name = ""] = words;
  const isOwnName = keyword?.toLowerCase() === "message" && !/^(\w+_)?schema$|^root$|^\{$/.test(name);
  return { kind: "notation", name: isOwnName ? name : undefined };
}
