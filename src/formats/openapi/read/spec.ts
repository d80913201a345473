import { child, isObject, type JsonObject, type Located } from "../../../model/json.ts";
import type { Dialect, SchemaSource } from "../../../schema/types.ts";
import type { DocumentSet } from "../../documents/document-set.ts";
import { dialectOf } from "./version.ts";

/** One version of an API. A value of the wrong type reads as absent: reporting it is the linter's job. */
export class Spec implements SchemaSource {
  readonly documents: DocumentSet;
  readonly root: Located;
  readonly dialect: Dialect;
  /** The references met that lead to no value, by file and pointer. */
  readonly deadEnds = new Map<string, Located>();
  readonly #adopted = new Map<string, Located>();

  constructor(documents: DocumentSet) {
    this.documents = documents;
    this.root = documents.root;
    this.dialect = dialectOf(documents);
  }

  get isSwagger(): boolean {
    return this.dialect === "swagger-2.0";
  }

  resolve(ref: string, from: Located): Located | undefined {
    return this.#adopted.get(ref) ?? this.documents.resolve(ref, from);
  }

  /** A reference to a schema that was made up from the document, through which it keeps its position. */
  adopt(schema: Located): JsonObject {
    const $ref = `adopted:${encodeURIComponent(addressOf(schema))}`;
    this.#adopted.set($ref, schema);
    return { $ref };
  }

  /** A value, and each value that its `$ref`s lead to in turn. */
  chain(start: Located): Located[] {
    const chain = [start];
    for (let node = start, ref; (ref = text(node, "$ref")) !== undefined;) {
      const target = this.resolve(ref, node);
      if (!target || chain.some((earlier) => earlier.value === target.value)) {
        this.deadEnds.set(addressOf(node), node);
        break;
      }
      chain.push((node = target));
    }
    return chain;
  }

  follow(node: Located | undefined): Located | undefined {
    if (!node || text(node, "$ref") === undefined) return node;
    const end = this.chain(node).at(-1);
    return text(end, "$ref") === undefined ? end : undefined;
  }

  /** A member, past any `$ref`. People split files at places where the specification allows none. */
  get(parent: Located | undefined, key: string): Located | undefined {
    return this.follow(child(parent, key));
  }

  /** An object's members, with those that its `$ref` brings. The nearer of two wins. */
  members(node: Located | undefined): Map<string, Located> {
    const members = new Map<string, Located>();
    for (const link of node ? this.chain(node) : []) {
      for (const key of isObject(link.value) ? Object.keys(link.value) : []) {
        const member = key === "$ref" || members.has(key) ? undefined : child(link, key);
        if (member) members.set(key, member);
      }
    }
    return members;
  }

  items(node: Located | undefined): Located[] {
    const list = this.follow(node);
    return Array.isArray(list?.value) ? list.value.flatMap((_, index) => child(list, index) ?? []) : [];
  }
}

export function addressOf({ file, pointer }: Located): string {
  return `${file}#${pointer}`;
}

/** A field, or its owner where it is not written. */
export function fieldOr(owner: Located, key: string): Located {
  return child(owner, key) ?? owner;
}

/** The value of a field that the specification names, without the cost of locating it. */
export function valueOf(node: Located | undefined, key: string): unknown {
  return isObject(node?.value) ? node.value[key] : undefined;
}

export function text(node: Located | undefined, key: string): string | undefined {
  const value = valueOf(node, key);
  return typeof value === "string" ? value : undefined;
}

export function flag(node: Located | undefined, key: string): boolean {
  return valueOf(node, key) === true;
}

/** A name that YAML may have read as a number or a boolean. */
export function scalarText(value: unknown): string | undefined {
  return value === undefined || typeof value === "object" ? undefined : String(value);
}
