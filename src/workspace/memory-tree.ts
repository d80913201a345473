import path from "node:path";
import { isWithin } from "./paths.ts";
import { Tree } from "./tree.ts";

/** Generated files, so that a format can read them where nobody wrote them to disk. */
export class MemoryTree extends Tree {
  readonly #texts: ReadonlyMap<string, string>;
  readonly #below?: { tree: Tree; shows(file: string): boolean };

  /** The files that `below` shows are there too, for references that lead out of the generated ones. */
  constructor(texts: ReadonlyMap<string, string>, below?: { tree: Tree; shows(file: string): boolean }) {
    super();
    this.#texts = texts;
    this.#below = below;
  }

  override async files(folder = ""): Promise<readonly string[]> {
    const below = this.#below;
    const others = below ? (await below.tree.files()).filter((file) => below.shows(file)) : [];
    return [...new Set([...this.#texts.keys(), ...others])].filter((file) => isWithin(file, folder)).sort();
  }

  override async read(file: string): Promise<Buffer | undefined> {
    const normal = path.posix.normalize(file);
    const text = this.#texts.get(normal);
    if (text !== undefined) return Buffer.from(text);
    return this.#below?.shows(normal) ? this.#below.tree.read(normal) : undefined;
  }
}
