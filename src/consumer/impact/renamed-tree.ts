import { scanProto } from "../../formats/proto/sources/scan.ts";
import { isLine } from "../../model/api-id.ts";
import { isWithin, treePath } from "../../workspace/paths.ts";
import { decodeText } from "../../workspace/text.ts";
import { Tree } from "../../workspace/tree.ts";
import { SavedText } from "../draft/saved-text.ts";
import { escapeRegExp, replacing } from "../draft/splice.ts";
import { type Numbering, renumbered } from "./renumber.ts";

export interface Renaming {
  folder: [from: string, to: string];
  /** A protobuf package or an Avro namespace. */
  name?: [from: string, to: string];
  numbering?: Numbering;
}

export function renamed(text: string, [from, to]: [string, string]): string {
  const name = String.raw`(?<!\w|\w\.)${escapeRegExp(from)}`;
  // A name with no line in it may also be a field's, a file's, or the start of another package's.
  const pattern = isLine(from.slice(from.lastIndexOf(".") + 1))
    ? String.raw`${name}(?!\w)`
    : String.raw`(?<=\bpackage\s+|"namespace"\s*:\s*")${name}(?![\w.])|${name}(?=\.[A-Z])`;
  return text.replace(new RegExp(pattern, "g"), () => to);
}

/** A contract as it would be under its successor's name, so that the name alone is no difference. */
export class RenamedTree extends Tree {
  readonly #inner: Tree;
  readonly #renaming: Renaming;

  constructor(inner: Tree, renaming: Renaming) {
    super();
    this.#inner = inner;
    this.#renaming = renaming;
  }

  override async files(folder = ""): Promise<readonly string[]> {
    const [from, to] = this.#renaming.folder;
    const kept = (await this.#inner.files()).filter((file) => isWithin(file, from) || !isWithin(file, to));
    return kept
      .map((file) => moved(file, from, to))
      .filter((file) => isWithin(file, folder))
      .sort();
  }

  override async read(file: string): Promise<Buffer | undefined> {
    const {
      folder: [from, to],
      name,
    } = this.#renaming;
    const bytes =
      isWithin(file, from) && !isWithin(file, to) ? undefined : await this.#inner.read(moved(file, to, from));
    // What the producer lets itself break, as under buf's WIRE, still breaks a consumer's code.
    if (bytes && /(^|\/)buf\.yaml$/.test(file))
      return Buffer.from(decodeText(bytes).replace(/^( *)breaking:.*(?:\n(?:\1 .*|[ \t]*(?:#.*)?)$)*/gm, ""));
    if (!bytes || !/\.(proto|avsc|avpr|avdl)$/i.test(file)) return bytes;
    const saved = new SavedText(
      Buffer.from(name ? this.#renamedText(decodeText(bytes), name) : decodeText(bytes)),
    );
    const imports = /\.proto$/i.test(file) ? scanProto(saved.text).imports : [];
    const { numbering } = this.#renaming;
    return saved.edited([
      ...imports.map((entry) => replacing(entry, JSON.stringify(this.#movedImport(entry.name)))),
      ...(numbering && isWithin(file, to) && scanProto(saved.text).package === name?.[1]
        ? renumbered(saved.text, numbering)
        : []),
    ]);
  }

  /** A name may be written without the scopes that both packages share. */
  #renamedText(text: string, [from, to]: [string, string]): string {
    const [old, next] = [from.split("."), to.split(".")];
    let result = renamed(text, [from, to]);
    for (let left = 1; left < old.length - 1 && old[left - 1] === next[left - 1]; left++) {
      result = renamed(result, [old.slice(left).join("."), next.slice(left).join(".")]);
    }
    return result;
  }

  /** An import names a file from some root, which is any folder above it. */
  #movedImport(name: string): string {
    const [old, next] = this.#renaming.folder.map((folder) => folder.split("/")) as [string[], string[]];
    for (let left = 0; left < old.length && (left === 0 || old[left - 1] === next[left - 1]); left++) {
      const tail = `${old.slice(left).join("/")}/`;
      if (name.startsWith(tail)) return `${next.slice(left).join("/")}/${name.slice(tail.length)}`;
    }
    return name;
  }
}

function moved(file: string, from: string, to: string): string {
  return from !== to && isWithin(file, from)
    ? treePath(to, file.slice(from.length).replace(/^\//, ""))
    : file;
}
