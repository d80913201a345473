import type { Place } from "./model.ts";
import type { TracedFile } from "./target.ts";

/** A file in the making, each of whose lines remembers its place in the source. */
export class Lines {
  readonly #texts: string[] = [];
  readonly #origins: (Place | undefined)[] = [];

  add(text: string, at?: Place): this {
    for (const line of text.split("\n")) {
      this.#texts.push(line.trimEnd());
      this.#origins.push(at);
    }
    return this;
  }

  /** Each line of `text`, if there is any, after a marker such as `  //`. */
  comment(marker: string, text: string | undefined, at?: Place): this {
    for (const line of text ? text.split(/\r\n?|\n/) : []) {
      this.add(`${marker} ${line.replace(/[^\P{Cc}\t]|\uFEFF/gu, " ")}`, at);
    }
    return this;
  }

  /** One empty line, however often it is asked for. */
  gap(): this {
    return this.#texts.at(-1) ? this.add("") : this;
  }

  append(other: Lines): this {
    other.#texts.forEach((text, index) => this.add(text, other.#origins[index]));
    return this;
  }

  file(path: string): TracedFile {
    return { path, content: `${this.#texts.join("\n").trimEnd()}\n`, origins: async () => this.#origins };
  }
}
