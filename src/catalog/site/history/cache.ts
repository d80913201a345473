import { readCacheFile, writeCacheFile } from "../../cache-file.ts";
import type { Comparison } from "../model.ts";
import { digest } from "../places.ts";

/** The comparisons of earlier runs. A release never changes, so only a new one needs comparing. */
export class ComparisonCache {
  readonly #file: string;
  readonly #earlier: Map<string, Comparison>;
  readonly #used = new Map<string, Comparison>();
  #isChanged = false;

  private constructor(file: string, earlier: Map<string, Comparison>) {
    this.#file = file;
    this.#earlier = earlier;
  }

  /** A file that is missing or damaged is an empty cache. */
  static async open(file: string): Promise<ComparisonCache> {
    return new ComparisonCache(file, new Map(await readCacheFile<[string, Comparison][]>(file)));
  }

  /** `inputs` are all that the comparison depends on. */
  async get(inputs: unknown[], compute: () => Promise<Comparison>): Promise<Comparison> {
    const key = digest(JSON.stringify(inputs), 32);
    const comparison = this.#earlier.get(key) ?? (await compute());
    // What failed may work next time, as when buf or the network was missing.
    if (comparison.kind === "compared" && comparison.gaps.length === 0) {
      this.#used.set(key, comparison);
      this.#isChanged ||= !this.#earlier.has(key);
    }
    return comparison;
  }

  async save(): Promise<void> {
    if (this.#isChanged) await writeCacheFile(this.#file, [...this.#used]);
  }
}
