import { SchemaError, StewardError } from "../../model/errors.ts";
import { parseDocument, type ParsedDocument } from "../../workspace/document.ts";
import type { Tree } from "../../workspace/tree.ts";
import type { FormatContext } from "../format.ts";
import { findByIdentity, isRelativePath, isUri, leavesTree } from "./address.ts";
import type { Library } from "./library.ts";
import { findMetaschema } from "./metaschemas.ts";
import { fetchText } from "./remote.ts";

const maxRemoteFiles = 500;

/** Descriptions and payload schemas in other languages are referred to as well. Their value is their text. */
const plainText = /\.(md|markdown|txt|html?|xml|xsd|proto|graphql|raml|csv)$/i;

/** One run fetches an address once, so that both sides of a comparison see the same text. */
const downloads = new WeakMap<FormatContext, Map<string, Promise<string>>>();

/** Adds the document that a reference from the file `from` means by one of these addresses, or throws why not. */
type Opener = (addresses: readonly string[], from: string) => Promise<void>;

export function createOpener(library: Library, tree: Tree, context: FormatContext): Opener {
  const added = new Map<string, Promise<unknown>>();
  const fetched = downloads.get(context) ?? new Map<string, Promise<string>>();
  downloads.set(context, fetched);
  let remoteFiles = 0;

  async function add(file: string, text: string): Promise<void> {
    const adding = added.get(file) ?? parse(file, text).then((document) => library.add(document, text));
    added.set(file, adding);
    await adding;
  }

  async function addFromTree(path: string): Promise<boolean> {
    if (library.has(path)) return true;
    const text = await tree.text(path).catch((error: unknown) => {
      throw leavesTree(path) && error instanceof SchemaError ? outside() : error;
    });
    if (text !== undefined) await add(path, text);
    return text !== undefined;
  }

  async function addRemote(address: string): Promise<void> {
    if (++remoteFiles > maxRemoteFiles) {
      throw new StewardError(
        `the API needs more than ${maxRemoteFiles} remote files. Commit copies of them.`,
      );
    }
    const download = fetched.get(address) ?? fetchText(address, context.options.allowHosts);
    fetched.set(address, download);
    await add(address, await download);
  }

  return async (addresses, from) => {
    const paths = addresses.filter(isRelativePath);
    for (const path of paths.toReversed()) if (await addFromTree(path)) return;

    const address = addresses[0] as string;
    const metaschema = /^https?:\/\/json-schema\.org\//.test(address) && (await findMetaschema(address));
    if (metaschema) return add(address, JSON.stringify(metaschema));
    const owner = await findByIdentity(tree, address, from);
    if (owner !== undefined && (await addFromTree(owner))) return library.alias(address, owner);
    if (isUri(address) && !leavesTree(address)) {
      return addRemote(address).catch((error: unknown) => {
        if (paths.length === 0 || error instanceof SchemaError || !(error instanceof StewardError))
          throw error;
        throw new StewardError(`there is no file ${paths[0]}, and by the \`$id\` ${error.reason}`);
      });
    }
    if (paths.length === 0) throw outside();
    throw new StewardError(
      `there is no file ${paths.at(-1)}. Correct the path, which starts from this file's folder, or commit the file.`,
    );
  };
}

function outside(): StewardError {
  return new StewardError(
    "it leads out of the repository. Commit a copy of the file, and refer to it by a relative path.",
  );
}

async function parse(file: string, text: string): Promise<ParsedDocument> {
  return plainText.test(file) ? { file, value: text, lineOf: () => 1 } : parseDocument(file, text);
}
