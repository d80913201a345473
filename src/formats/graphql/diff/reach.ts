import { isPlumbing } from "../names.ts";
import { namedType, referencesOf, type Schema, typesOf } from "../read/schema.ts";

/** Which root fields lead to which types. */
export class Reach {
  readonly #schema: Schema;
  /** For each type, the types and the root fields (which have a dot) that lead straight to it. */
  readonly #sources = new Map<string, Set<string>>();
  readonly #operations = new Map<string, string[]>();
  readonly #returned = new Set<string>();
  readonly #sent = new Set<string>();

  constructor(schema: Schema) {
    this.#schema = schema;
    for (const type of schema.types.values()) {
      const fields = type.fields.filter((field) => !schema.isHidden(field) && !isPlumbing(field.name.value));
      for (const field of fields) {
        const from = schema.isRoot(type.name) ? `${type.name}.${field.name.value}` : type.name;
        for (const { name } of typesOf(field)) this.#link(from, name.value);
        this.#returned.add(namedType(field.type).name.value);
        for (const input of field.arguments ?? []) this.#sent.add(namedType(input.type).name.value);
      }
      for (const { name } of referencesOf({ ...type, fields: [] })) {
        this.#link(type.name, name.value);
        this.#sent.add(name.value);
      }
      for (const { name } of type.interfaces) this.#link(name.value, type.name);
      if (schema.uses(type, "key").length > 0) this.#link("Query._entities", type.name);
    }
  }

  /** The root fields through which a client meets a type, or one field of it. */
  operationsOf(type: string, field?: string): string[] {
    if (field !== undefined && this.#schema.isRoot(type)) return [`${type}.${field}`];
    const operations = this.#operations.get(type) ?? this.#search(type);
    this.#operations.set(type, operations);
    return operations;
  }

  isOnlySent(type: string): boolean {
    return this.#sent.has(type) && !this.#returned.has(type);
  }

  #search(type: string): string[] {
    if (this.#schema.isRoot(type)) {
      return (this.#schema.types.get(type)?.fields ?? []).map(({ name }) => `${type}.${name.value}`).sort();
    }
    const found = new Set([type]);
    for (const name of found) for (const source of this.#sources.get(name) ?? []) found.add(source);
    return [...found].filter((name) => name.includes(".")).sort();
  }

  #link(from: string, to: string): void {
    this.#sources.set(to, (this.#sources.get(to) ?? new Set<string>()).add(from));
  }
}
