import { isTooLarge, openingBytes, TooLarge } from "./file-size.ts";
import type { Git } from "./git.ts";

/** "outside" is a symlink that leads out of the commit. */
type Blob = Buffer | "outside" | undefined;

interface Request {
  name: string;
  file: string;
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

  /** `file` names it in messages. */
  read(name: string, file: string): Promise<Blob> {
    if (/[\n\0]/.test(name)) return Promise.resolve(undefined);
    if (!this.#busy) setImmediate(() => void this.#drain());
    this.#busy = true;
    return new Promise((resolve, reject) => this.#waiting.push({ name, file, resolve, reject }));
  }

  async #drain(): Promise<void> {
    while (this.#waiting.length > 0) {
      const batch = this.#waiting.splice(0, batchSize);
      try {
        const names = batch.map(({ name }) => `${name}\n`).join("");
        const answers = answer(batch);
        answers.next();
        await this.#git.stream(["cat-file", "--batch", "--follow-symlinks"], names, (chunk) =>
          answers.next(chunk),
        );
      } catch (error) {
        for (const request of batch) request.reject(error);
      }
    }
    this.#busy = false;
  }
}

/** Is given git's output as it comes, so that a blob that is too large is never held. */
function* answer(batch: readonly Request[]): Generator<void, void, Buffer> {
  let unread: Buffer = Buffer.alloc(0);
  for (const request of batch) {
    while (!unread.includes("\n")) unread = Buffer.concat([unread, yield]);
    const header = unread.toString("utf8", 0, unread.indexOf("\n"));
    unread = unread.subarray(unread.indexOf("\n") + 1);
    const [, type, digits] = /^(?:[0-9a-f]+ )?(\w+) (\d+)$/.exec(header) ?? [];
    if (digits === undefined) {
      request.resolve(undefined);
      continue;
    }
    const size = Number(digits);
    const isRefused = isTooLarge(request.file, size);
    const content = Buffer.allocUnsafe(isRefused ? openingBytes : size);
    let passed = 0;
    // A line end follows the content.
    for (; passed + unread.length <= size; unread = yield) {
      if (passed < content.length) unread.copy(content, passed);
      passed += unread.length;
    }
    if (passed < content.length) unread.copy(content, passed);
    unread = unread.subarray(size - passed + 1);
    if (isRefused) request.reject(new TooLarge(request.file, content));
    else request.resolve(type === "blob" ? content : type === "symlink" ? "outside" : undefined);
  }
}
