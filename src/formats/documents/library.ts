import { child, isObject, pointerKeys, type Located } from "../../model/json.ts";
import type { ParsedDocument } from "../../workspace/document.ts";
import { decodePercent, joinAddress, splitReference, withoutFileScheme } from "./address.ts";
import type { DocumentSet } from "./document-set.ts";
import { walkObjects } from "./walk.ts";

/** Why a reference leads nowhere: none of these documents is loaded, or the document has no such place. */
type Miss = { addresses: string[]; from: Located } | { document: Located; fragment: string };

/** The documents that are loaded so far, and how references among them resolve. */
export class Library implements DocumentSet {
  readonly root: Located;
  readonly #documents = new Map<string, ParsedDocument>();
  /** Whole files and schemas with an `$id`, by address. */
  readonly #resources = new Map<string, Located>();
  /** By `file#pointer#name`, where the pointer is that of the enclosing resource. */
  readonly #anchors = new Map<string, Located>();
  /** For the files that use `$id`: each resource's address, by its pointer. */
  readonly #scopes = new Map<string, Map<string, { address: string; resource: Located }>>();
  readonly #resolved = new Map<string, Map<string, Located>>();

  constructor(root: ParsedDocument, text: string) {
    this.root = this.add(root, text);
  }

  add(document: ParsedDocument, text: string): Located {
    const { file, value } = document;
    const whole = { value, file, pointer: "" };
    this.#documents.set(file, document);
    this.#resources.set(file, whole);
    const idKeyword = usesPlainId(value) ? "id" : "$id";
    if (idKeyword === "id" || /\$(id|anchor|dynamicAnchor)\b/.test(text)) this.#index(whole, idKeyword);
    return whole;
  }

  /** Makes a loaded file answer to another address as well. */
  alias(address: string, file: string): void {
    const whole = this.#resources.get(file);
    if (whole && !this.#resources.has(address)) this.#resources.set(address, whole);
  }

  has(file: string): boolean {
    return this.#documents.has(file);
  }

  /** Whether one reference can mean different things in different parts of the file. */
  hasScopes(file: string): boolean {
    return this.#scopes.has(file);
  }

  wholeFile(file: string): unknown {
    return this.#documents.get(file)?.value;
  }

  lineOf = ({ file, pointer }: Pick<Located, "file" | "pointer">): number =>
    this.#documents.get(file)?.lineOf(pointer) ?? 1;

  resolve = (ref: string, from: Located): Located | undefined => {
    const scope = this.#scopeOf(from);
    const key = scope ? `${from.file}#${scope.resource.pointer}` : from.file;
    const known = this.#resolved.get(key)?.get(ref);
    if (known) return known;
    const found = this.find(ref, from);
    if (!("pointer" in found)) return undefined;
    this.#resolved.set(key, (this.#resolved.get(key) ?? new Map<string, Located>()).set(ref, found));
    return found;
  };

  /**
   * The base is the nearest `$id`, as JSON Schema says. Failing that it is the file, since generators put
   * `$id` on schemas whose references still start from the root of the document.
   */
  find(ref: string, from: Located, passing = new Set<unknown>()): Located | Miss {
    const [target, fragment] = splitReference(ref);
    const scope = this.#scopeOf(from);
    const bases = scope ? [scope.address, from.file] : [from.file];
    const byPath = joinAddress(from.file, withoutFileScheme(target));
    const addresses = [...new Set([...bases.map((base) => joinAddress(base, target)), byPath])];
    const documents = addresses.map((address) => this.#resources.get(address));
    if (scope && target === "") documents.unshift(scope.resource);
    let miss: Miss = { addresses, from };
    for (const document of documents) {
      if (!document) continue;
      const found = this.#findFragment(document, fragment, passing);
      if ("pointer" in found || "addresses" in found) return found;
      if ("addresses" in miss) miss = found;
    }
    return miss;
  }

  #findFragment(document: Located, fragment: string, passing: Set<unknown>): Located | Miss {
    const miss = { document, fragment };
    const decoded = decodePercent(fragment);
    if (decoded !== "" && !decoded.startsWith("/")) {
      return this.#anchors.get(`${document.file}#${document.pointer}#${decoded}`) ?? miss;
    }
    if (decoded === "/" && !child(document, "")) return document;
    let place = document;
    for (const step of pointerKeys(fragment.startsWith("/") ? fragment : decoded)) {
      const isEncoded = step.includes("%");
      const key = isEncoded
        ? (pointerKeys(`/${decodePercent(step).replaceAll("/", "~1")}`)[0] as string)
        : step;
      let next = child(place, key) ?? child(place, step);
      while (!next) {
        // The pointer may pass through a reference, as it would once the document is bundled.
        const ref = child(place, "$ref")?.value;
        if (typeof ref !== "string" || passing.has(place.value)) return miss;
        const through = this.find(ref, place, passing.add(place.value));
        if (!("pointer" in through)) return "addresses" in through ? through : miss;
        place = through;
        next = child(place, key);
      }
      place = next;
    }
    return place;
  }

  #scopeOf({ file, pointer }: Located): { address: string; resource: Located } | undefined {
    const scopes = this.#scopes.get(file);
    if (!scopes) return undefined;
    for (let prefix = pointer; ; prefix = prefix.slice(0, Math.max(prefix.lastIndexOf("/"), 0))) {
      const scope = scopes.get(prefix);
      if (scope || prefix === "") return scope;
    }
  }

  #index(whole: Located, idKeyword: string): void {
    walkObjects(whole, "keywords", (node, shape, locate) => {
      const id = node[idKeyword];
      if (shape !== "keywords" || (id ?? node.$anchor ?? node.$dynamicAnchor) === undefined) return;
      const resource = locate();
      const [target, idAnchor] = splitReference(typeof id === "string" ? id : "");
      if (target !== "") {
        const address = joinAddress(this.#scopeOf(resource)?.address ?? whole.file, target);
        const scopes = this.#scopes.get(whole.file) ?? new Map();
        this.#scopes.set(whole.file, scopes.set(resource.pointer, { address, resource }));
        if (!this.#resources.has(address)) this.#resources.set(address, resource);
      }
      const owner = this.#scopeOf(resource)?.resource.pointer ?? "";
      for (const name of [idAnchor, node.$anchor, node.$dynamicAnchor]) {
        if (name && typeof name === "string") this.#anchors.set(`${whole.file}#${owner}#${name}`, resource);
      }
    });
  }
}

/** Up to draft 4 the keyword was `id`. */
function usesPlainId(root: unknown): boolean {
  if (!isObject(root) || "asyncapi" in root) return false;
  return typeof root.$schema === "string" ? /draft-0[34]\//.test(root.$schema) : typeof root.id === "string";
}
