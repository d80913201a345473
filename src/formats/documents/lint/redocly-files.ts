import { Location, Source, type Document } from "@redocly/openapi-core";
import { child, isObject, type Located, pointerKeys, withoutBigints } from "../../../model/json.ts";
import type { DocumentSet } from "../document-set.ts";

const namedSchema = /^\/(components\/schemas|definitions)\//;

/** Our documents in Redocly's terms. `get` answers as the map that its resolver would have built. */
export class RedoclyFiles {
  readonly #documents: DocumentSet;
  readonly #entersNamedSchemas: boolean;
  readonly #files = new Map<string, Document>();
  readonly #references = new Map<string, object | undefined>();

  constructor(documents: DocumentSet, entersNamedSchemas: boolean) {
    this.#entersNamedSchemas = entersNamedSchemas;
    this.#documents = documents;
  }

  document(file: string): Document {
    const document = this.#files.get(file) ?? {
      source: new Source(file, ""),
      parsed: withoutBigints(this.#documents.wholeFile(file)),
    };
    this.#files.set(file, document);
    return document;
  }

  whole(file: string): Located {
    return { value: this.document(file).parsed, file, pointer: "" };
  }

  at({ file, pointer }: Pick<Located, "file" | "pointer">): unknown {
    return pointerKeys(pointer).reduce<Located | undefined>(child, this.whole(file))?.value;
  }

  get(id: string): object | undefined {
    if (!this.#references.has(id)) {
      const split = id.indexOf("::");
      this.#references.set(id, this.#follow(id.slice(split + 2), this.whole(id.slice(0, split))));
    }
    return this.#references.get(id);
  }

  /** To the end of a chain of references. Those on the way that have keywords of their own are linted too. */
  #follow(ref: string, from: Located): object | undefined {
    const chain: object[] = [];
    const passed = new Set<unknown>();
    for (let target = this.#documents.resolve(ref, from); target && !passed.has(target.value);) {
      passed.add(target.value);
      const isNamed = target.file === this.#documents.root.file && namedSchema.test(target.pointer);
      if (isNamed && !this.#entersNamedSchemas) return undefined;
      const [node, document, nodePointer] = [
        this.at(target),
        this.document(target.file),
        `#${target.pointer || "/"}`,
      ];
      if (!isObject(node) || typeof node.$ref !== "string")
        return { resolved: true, node, document, nodePointer, chain };
      if (Object.keys(node).length > 1)
        chain.push({ node, document, location: new Location(document.source, nodePointer) });
      target = this.#documents.resolve(node.$ref, target);
    }
    return undefined;
  }
}
