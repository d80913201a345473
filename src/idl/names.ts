import { capitalize } from "../model/words.ts";

export function uncapitalize(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

export function pascalCase(name: string): string {
  return name
    .split(/[^A-Za-z0-9]+/)
    .map(capitalize)
    .join("");
}

export function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase();
}

/** The nearest name that TypeMUX, GraphQL and protobuf all allow. */
export function identifier(name: string): string {
  return name.replace(/\W/g, "_").replace(/^(?=\d|$)/, "_");
}

/** A scope in which no two things share a name. */
export class Names {
  readonly #taken: Set<string>;
  readonly #keyOf: (name: string) => string;

  /** Names with one key count as the same. */
  constructor(reserved: readonly string[] = [], keyOf = (name: string): string => name) {
    this.#keyOf = keyOf;
    this.#taken = new Set(reserved.map(keyOf));
  }

  has(name: string): boolean {
    return this.#taken.has(this.#keyOf(name));
  }

  /** The first of the wishes that is free, else the last with a number. */
  claim(...wishes: [string, ...string[]]): string {
    let name = wishes.find((wish) => !this.has(wish));
    for (let count = 2; name === undefined; count++) {
      if (!this.has(`${wishes.at(-1)}${count}`)) name = `${wishes.at(-1)}${count}`;
    }
    this.#taken.add(this.#keyOf(name));
    return name;
  }
}
