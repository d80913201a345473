import { SchemaError } from "../../../model/errors.ts";
import { escapePointer, isObject, type JsonObject } from "../../../model/json.ts";
import type { ParsedDocument } from "../../../workspace/document.ts";
import {
  type AvroType,
  below,
  type Field,
  isPrimitive,
  type Message,
  type NamedType,
  positionOf,
  type Spot,
  type TopType,
} from "../model.ts";
import { isCount, logicalTypeOf } from "./logical.ts";
import { fullNameOf, isDefinition, isProtocol, meaningsOf, namespaceOf, qualify } from "./outline.ts";

/** A use of a name. `link` puts the type in its place, once every file is read. */
export interface Reference {
  written: string;
  meanings: string[];
  at: Spot;
  /** Whether its definition came first in the same file. */
  follows: boolean;
  link(type: AvroType): void;
}

type Put = (type: AvroType) => void;
const unlinked: AvroType = { kind: "null" };

/** One schema or protocol file. It holds only the faults that make a comparison impossible: lint has the rest. */
export class AvroFile {
  readonly at: Spot;
  readonly isProtocol: boolean;
  readonly tops: TopType[] = [];
  readonly messages: Message[] = [];
  readonly definitions = new Map<string, NamedType>();
  /** The same types, each after those that are defined inside it. */
  readonly completed: NamedType[] = [];
  readonly references: Reference[] = [];
  readonly faults: SchemaError[] = [];
  /** Each type and field that is written as an object, for lint. */
  readonly nodes: { node: JsonObject; at: Spot; owner: string; field?: Field }[] = [];

  constructor(document: ParsedDocument) {
    const { value } = document;
    this.at = { document, pointer: "" };
    this.isProtocol = isProtocol(value);
    if (isProtocol(value)) this.#protocol(value);
    else this.#top(value, this.at, "");
  }

  #protocol(node: JsonObject): void {
    const protocol = fullNameOf(this.#name(node, "protocol", this.at), node, "");
    this.#list(node, "types", this.at, []).forEach((type, index) =>
      this.#top(type, below(this.at, "types", index), protocol),
    );
    const { messages = {} } = node;
    if (!isObject(messages)) return this.#fail("`messages` must be an object.", below(this.at, "messages"));
    for (const [name, message] of Object.entries(messages)) {
      const at = below(this.at, "messages", escapePointer(name));
      if (isObject(message)) this.#message(protocol, name, message, at);
      else this.#fail("A message must be an object with `request` and `response`.", at);
    }
  }

  #message(protocol: string, name: string, node: JsonObject, at: Spot): void {
    const owner = qualify(name.replaceAll(".", "_"), namespaceOf(protocol));
    const fields = this.#fields(node, "request", at, owner);
    const request = { kind: "record" as const, name: `${name}.request`, aliases: [], at, fields };
    const oneWay = node["one-way"] === true;
    const message: Message = { protocol, name, request, response: unlinked, errors: unlinked, oneWay, at };
    const response = node.response ?? (oneWay ? "null" : undefined);
    this.#type(response, below(at, "response"), owner, (type) => (message.response = type));
    const errors = this.#list(node, "errors", at, []);
    this.#type(errors, below(at, "errors"), owner, (type) => (message.errors = type));
    this.messages.push(message);
  }

  #top(node: unknown, at: Spot, owner: string): void {
    const top: TopType = { type: unlinked, at };
    this.#type(node, at, owner, (type) => (top.type = type));
    this.tops.push(top);
  }

  /** `owner` is the full name of what encloses the type, and so gives it its namespace. */
  #type(node: unknown, at: Spot, owner: string, put: Put): void {
    if (typeof node === "string") return this.#reference(node, at, owner, put);
    if (Array.isArray(node)) return put(this.#union(node, at, owner));
    if (!isObject(node)) {
      const hint = node === null ? ' Write the null type in quotes: "null".' : "";
      return this.#fail(`Expected \`${keyOf(at)}\` to be a type: a name, an object or a list.${hint}`, at);
    }
    if (isDefinition(node)) return put(this.#definition(node, at, owner));
    this.nodes.push({ node, at, owner });
    const { type: kind } = node;
    if (kind === "array" || kind === "map") {
      const key = kind === "array" ? "items" : "values";
      const container: AvroType = { kind, items: unlinked };
      this.#type(node[key], below(at, key), owner, (type) => (container.items = type));
      return put(container);
    }
    if (typeof kind !== "string") {
      return this.#fail('This object needs a `type` that is a name, such as "record" or "string".', at);
    }
    if (isPrimitive(kind)) return put({ kind, logical: logicalTypeOf(node).logical });
    this.#reference(kind, below(at, "type"), owner, put);
  }

  #reference(written: string, at: Spot, owner: string, link: Put): void {
    if (isPrimitive(written)) return link({ kind: written });
    const meanings = meaningsOf(written, namespaceOf(owner));
    const follows = meanings.some((name) => this.definitions.has(name));
    this.references.push({ written, meanings, at, follows, link });
  }

  #union(nodes: unknown[], at: Spot, owner: string): AvroType {
    const branches = nodes.map((): AvroType => unlinked);
    nodes.forEach((node, index) => {
      if (Array.isArray(node)) this.#fail("A union cannot hold a union. Merge the two.", below(at, index));
      else this.#type(node, below(at, index), owner, (type) => (branches[index] = type));
    });
    return { kind: "union", branches };
  }

  #definition(node: JsonObject, at: Spot, owner: string): NamedType {
    const written = this.#name(node, "name", at);
    const name = fullNameOf(written, node, namespaceOf(owner));
    const aliases = this.#names(node, "aliases", at, []).map((alias) => qualify(alias, namespaceOf(name)));
    const type = this.#namedType(node, { name, aliases, at });
    if (written && this.definitions.has(name)) {
      this.#fail(`\`${name}\` is defined twice in this file. Refer to the first by its name.`, at);
    }
    this.definitions.set(name, type);
    this.nodes.push({ node, at, owner: name });
    if (type.kind === "record") type.fields = this.#fields(node, "fields", at, name);
    this.completed.push(type);
    return type;
  }

  #namedType(node: JsonObject, named: Pick<NamedType, "name" | "aliases" | "at">): NamedType {
    if (node.type === "enum") {
      const fallback = typeof node.default === "string" ? node.default : undefined;
      return { ...named, kind: "enum", symbols: this.#names(node, "symbols", named.at), default: fallback };
    }
    if (node.type !== "fixed") return { ...named, kind: "record", fields: [] };
    if (!isCount(node.size)) this.#fail("`size` must be a number of bytes.", below(named.at, "size"));
    return { ...named, kind: "fixed", size: Number(node.size), logical: logicalTypeOf(node).logical };
  }

  #fields(parent: JsonObject, key: string, parentAt: Spot, owner: string): Field[] {
    return this.#list(parent, key, parentAt).flatMap((node, index) => {
      const at = below(parentAt, key, index);
      if (!isObject(node)) {
        this.#fail("A field must be an object with `name` and `type`.", at);
        return [];
      }
      const [name, aliases] = [this.#name(node, "name", at), this.#names(node, "aliases", at, [])];
      const field: Field = { name, aliases, type: unlinked, default: node.default, at };
      this.nodes.push({ node, at, owner, field });
      this.#type(node.type, below(at, "type"), owner, (type) => (field.type = type));
      return [field];
    });
  }

  #name(node: JsonObject, key: string, at: Spot): string {
    const name = node[key];
    if (typeof name === "string" && name !== "") return name;
    this.#fail(`This object needs a \`${key}\` that is a string.`, below(at, key));
    return "";
  }

  #list(node: JsonObject, key: string, at: Spot, fallback?: unknown[]): unknown[] {
    const list = node[key] ?? fallback;
    if (Array.isArray(list)) return list;
    this.#fail(`This object needs \`${key}\` to be a list.`, below(at, key));
    return [];
  }

  #names(node: JsonObject, key: string, at: Spot, fallback?: unknown[]): string[] {
    const list = this.#list(node, key, at, fallback);
    const names = list.filter((name) => typeof name === "string");
    if (names.length < list.length) this.#fail(`\`${key}\` may hold only strings.`, below(at, key));
    return names;
  }

  #fail(reason: string, at: Spot): void {
    this.faults.push(new SchemaError(reason, positionOf(at)));
  }
}

function keyOf({ pointer }: Spot): string {
  return /\/([a-z]+)$/.exec(pointer)?.[1] ?? "this";
}
