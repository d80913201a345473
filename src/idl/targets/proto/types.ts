import { capitalize } from "../../../model/words.ts";
import { spell } from "../../lookup.ts";
import type { Declaration, Place, Scalar, ScalarRef, TypeRef } from "../../model.ts";
import { pascalCase, snakeCase } from "../../names.ts";
import type { Warn } from "../../target.ts";
import type { Package } from "./package.ts";

const scalars: Partial<Record<Scalar, string>> = {
  uint8: "uint32",
  uint16: "uint32",
  float32: "float",
  float64: "double",
  timestamp: "google.protobuf.Timestamp",
  any: "google.protobuf.Value",
};

export function scalarName({ name, native }: ScalarRef): string {
  return native?.proto ?? scalars[name] ?? name;
}

/** Spells types in one file, and keeps the imports and the wrapper messages that this calls for. */
export class ProtoTypes {
  readonly imports = new Set<string>();
  /** By the type that each wraps. */
  readonly wrappers = new Map<string, { name: string; type: TypeRef; at: Place }>();
  readonly #home: Package;
  readonly #packages: readonly Package[];
  readonly #warn: Warn;

  constructor(home: Package, packages: readonly Package[], warn: Warn) {
    this.#home = home;
    this.#packages = packages;
    this.#warn = warn;
  }

  /** All that stands before a field's name. */
  ofField(type: TypeRef, at: Place): string {
    if (type.kind === "list") return `repeated ${this.single(type.item, at)}`;
    if (type.kind === "map") return `map<${this.single(type.key, at)}, ${this.single(type.value, at)}>`;
    return this.single(type, at);
  }

  /** For where protobuf allows no list or map. */
  single(type: TypeRef, at: Place): string {
    if (type.kind === "list" || type.kind === "map") return this.#wrapper(type, at);
    if (type.kind === "scalar") {
      if (/^uint(8|16)$/.test(type.name))
        this.#warn(at, `Protobuf has no \`${type.name}\`, so this is a \`uint32\`.`);
      return this.#wellKnown(scalarName(type));
    }
    const [home, declaration] = this.#find(type.id);
    if (home !== this.#home) this.imports.add(home.path);
    const name = home.nameOf(declaration);
    // A keyword, or the message that protoc makes for a map, would be found before a bare name.
    return home === this.#home && !/^[a-z]|Entry$/.test(name) ? name : `.${home.name}.${name}`;
  }

  /** For a method's input or output, which must be a message. A method in `shadows` hides the type of its name. */
  message(type: TypeRef | undefined, at: Place, shadows: (name: string) => boolean): string {
    if (!type) return this.#wellKnown("google.protobuf.Empty");
    const name = this.isMessage(type) ? this.single(type, at) : this.#wrapper(type, at);
    return shadows(name) ? `.${this.#home.name}.${name}` : name;
  }

  isMessage(type: TypeRef): boolean {
    if (type.kind === "scalar") return scalarName(type).includes(".");
    return type.kind === "named" && this.#find(type.id)[1].kind !== "enum";
  }

  /** A word for a type, from which names are made. */
  label(type: TypeRef): string {
    if (type.kind === "list") return `${this.label(type.item)}List`;
    if (type.kind === "map") return `${this.label(type.key)}${this.label(type.value)}Map`;
    if (type.kind === "scalar") return pascalCase(type.name);
    const [home, declaration] = this.#find(type.id);
    return capitalize(home.nameOf(declaration));
  }

  #wrapper(type: TypeRef, at: Place): string {
    const suffix = type.kind === "list" || type.kind === "map" ? "" : "Value";
    const wrapper = this.wrappers.get(spell(type)) ?? {
      name: this.#home.scope.claim(this.label(type) + suffix),
      type,
      at,
    };
    this.wrappers.set(spell(type), wrapper);
    return wrapper.name;
  }

  #wellKnown(name: string): string {
    const own = /^google\.protobuf\.(\w+)$/.exec(name)?.[1];
    if (own === undefined) return name;
    const file = /^(Struct|(List|Null)?Value)$/.test(own)
      ? "struct"
      : own.endsWith("Value")
        ? "wrappers"
        : snakeCase(own);
    this.imports.add(`google/protobuf/${file}.proto`);
    return /\.google\b/.test(this.#home.name) || this.#home.scope.has("google") ? `.${name}` : name;
  }

  #find(id: string): [Package, Declaration] {
    const home = this.#packages.find(({ declarations }) => declarations.has(id)) as Package;
    return [home, home.declarations.get(id) as Declaration];
  }
}
