import type { Git } from "./git.ts";

/** "outside" is a symlink that leads out of the commit. */
type Blob = Buffer | "outside" | undefined;

interface Request {
  name: string;
  resolve(blob: Blob): void;
  reject(error: unknown): void;
}

const batchSize = 1000;

/** Reads objects by `<commit>:<path>`. What is asked for together is read by one git process. */
export class BlobReader {
  readonly #git: Git;
  readonly #waiting: Request[] = [];
  #busy = false;

  constructor(git: Git) {
    this.#git = git;
  }

  read(name: string): Promise<Blob> {
    if (/[\n\0]/.test(name)) return Promise.resolve(undefined);
    if (!this.#busy) setImmediate(() => void this.#drain());
    this.#busy = true;
    return new Promise((resolve, reject) => this.#waiting.push({ name, resolve, reject }));
  }

  async #drain(): Promise<void> {
    while (this.#waiting.length > 0) {
      const batch = this.#waiting.splice(0, batchSize);
      try {
        const names = batch.map(({ name }) => `${name}\n`).join("");
        answer(batch, await this.#git.bytes(["cat-file", "--batch", "--follow-symlinks"], names));
      } catch (error) {
        for (const request of batch) request.reject(error);
      }
    }
    this.#busy = false;
  }
}

function answer(batch: readonly Request[], output: Buffer): void {
  let offset = 0;
  for (const request of batch) {
    const headerEnd = output.indexOf("\n", offset);
    const header = output.toString("utf8", offset, headerEnd);
    const [, type, size] = /^(?:[0-9a-f]+ )?(\w+) (\d+)$/.exec(header) ?? [];
    offset = headerEnd + 1;
    if (size === undefined) {
      request.resolve(undefined);
      continue;
    }
    const content = output.subarray(offset, offset + Number(size));
    offset += Number(size) + 1;
    request.resolve(type === "blob" ? content : type === "symlink" ? "outside" : undefined);
  }
}
