import { remember } from "../../model/memo.ts";
import type { Image, ImageFile } from "./buf/image.ts";
import { type Element, elementsOf } from "./elements.ts";

/** One version of one API, within an image that may hold many: what it declares, and what it uses. */
export class Contract {
  readonly own: readonly ImageFile[];
  /** Its own files and all that they import, by name. */
  readonly files = new Map<string, ImageFile>();
  readonly #elements = new Map<string, Element>();
  #byName?: Map<string, Element>;
  /** For each message or enum, the messages that hold it. */
  readonly #holders = new Map<string, string[]>();
  readonly #used = new Set<string>();
  readonly #rpcs: Element<"RPC">[] = [];

  /** `others` are files to which types of this API have moved. */
  constructor(image: Image, own: readonly string[], others: readonly string[] = []) {
    const byPath = remember(
      filesByPath,
      image,
      () => new Map([...image.values()].map((it) => [it.path, it])),
    );
    this.own = own.flatMap((path) => byPath.get(path) ?? []);
    for (const file of [...this.own, ...others.flatMap((path) => byPath.get(path) ?? [])]) {
      this.files.set(file.name, file);
    }
    for (const file of this.files.values()) {
      for (const name of file.descriptor.dependency) {
        const imported = image.get(name);
        // The well-known types never change, and are large.
        if (imported && !name.startsWith("google/protobuf/")) this.files.set(name, imported);
      }
    }
    this.#index();
  }

  get(id: string): Element | undefined {
    return this.#elements.get(id);
  }

  /** What has the name of an element of the other version, whatever its number or file. */
  namesakeOf({ kind, fullName }: Element): Element | undefined {
    this.#byName ??= new Map(
      [...this.files.values()].flatMap(elementsOf).map((it) => [`${it.kind} ${it.fullName}`, it]),
    );
    return this.#byName.get(`${kind} ${fullName}`);
  }

  elements(): Iterable<Element> {
    return this.#elements.values();
  }

  owns(element: Element): boolean {
    return this.own.includes(element.file);
  }

  /** Whether the element is, or belongs to, a message or enum that this API's own elements lead to. */
  uses(element: Element): boolean {
    return this.#used.has(typeOf(element));
  }

  /** The RPCs that an element bears on, as gRPC names them: `acme.v1.Depot/GetCrate`. */
  operations(element: Element): string[] {
    const types = new Set([typeOf(element)]);
    for (const type of types) for (const holder of this.#holders.get(type) ?? []) types.add(holder);
    const affected = this.#rpcs.filter(
      (rpc) =>
        [rpc, rpc.parent, rpc.parent?.parent].includes(element) || typesIn(rpc).some((it) => types.has(it)),
    );
    return affected.map((rpc) => `${rpc.parent?.fullName}/${rpc.descriptor.name}`).sort();
  }

  #index(): void {
    const held = new Map<string, string[]>();
    for (const file of this.files.values()) {
      const isOwn = this.own.includes(file);
      for (const element of elementsOf(file)) {
        // Of an enum's aliases, the first stands for the number.
        remember(this.#elements, element.id, () => element);
        if (isOwn && element.kind === "RPC") this.#rpcs.push(element);
        for (const type of typesIn(element)) {
          if (isOwn) this.#used.add(type);
          if (element.kind === "RPC") continue;
          remember(held, typeOf(element), () => []).push(type);
          remember(this.#holders, type, () => []).push(typeOf(element));
        }
      }
    }
    for (const type of this.#used) for (const inner of held.get(type) ?? []) this.#used.add(inner);
  }
}

const filesByPath = new WeakMap<Image, Map<string | undefined, ImageFile>>();

/** The message or enum whose values an element shapes; else the element's own id. */
function typeOf(element: Element): string {
  if (element.kind === "extension") return element.descriptor.extendee.slice(1);
  const isMember = element.kind === "field" || element.kind === "oneof" || element.kind === "enum value";
  return (isMember && element.parent?.id) || element.id;
}

function typesIn({ kind, descriptor }: Element): string[] {
  if (kind === "RPC") return [descriptor.inputType.slice(1), descriptor.outputType.slice(1)];
  const isField = kind === "field" || kind === "extension";
  return isField && descriptor.typeName ? [descriptor.typeName.slice(1)] : [];
}
