import { SchemaError } from "../../../model/errors.ts";
import { child, isObject, type JsonObject, type Located, stringifyJson } from "../../../model/json.ts";
import type { DocumentSet } from "../../documents/document-set.ts";

/** One version of an AsyncAPI document. Its accessors follow references, and give nothing for what is malformed. */
export class Spec {
  readonly documents: DocumentSet;
  readonly root: Located;
  readonly major: 2 | 3;
  readonly #borrowed = new Map<string, Located>();

  constructor(documents: DocumentSet) {
    this.documents = documents;
    this.root = documents.root;
    const version = child(this.root, "asyncapi");
    const written = typeof version?.value === "string" ? version.value : stringifyJson(version?.value);
    const major = Number.parseInt(written);
    if (major !== 2 && major !== 3) {
      const cause = version ? `AsyncAPI \`${written}\` is not supported` : "The field `asyncapi` is missing";
      this.#refuse(
        `${cause}. Write a document of version 2 or 3, such as \`asyncapi: 3.0.0\`.`,
        version ?? this.root,
      );
    }
    this.major = major;
    for (const key of ["channels", "operations"]) {
      const section = this.get(this.root, key);
      if (section && section.value !== null && !isObject(section.value)) {
        this.#refuse(`\`${key}\` must be an object. Give each entry a key.`, section);
      }
    }
  }

  #refuse(reason: string, at: Located): never {
    throw new SchemaError(reason, { file: at.file, line: this.documents.lineOf(at) });
  }

  resolve = (ref: string, from: Located): Located | undefined =>
    this.#borrowed.get(ref) ?? this.documents.resolve(ref, from);

  /** A reference by which a schema that we put together can hold one of the document's, and keep its position. */
  refer(schema: Located): JsonObject {
    const $ref = `#/x-borrowed/${this.#borrowed.size}`;
    this.#borrowed.set($ref, schema);
    return { $ref };
  }

  /** A place, and each place that its chain of references passes. */
  chain(start: Located | undefined): Located[] {
    const chain: Located[] = [];
    for (let place = start; place && !chain.some(({ value }) => value === place?.value);) {
      chain.push(place);
      const ref = child(place, "$ref")?.value;
      place = typeof ref === "string" ? this.resolve(ref, place) : undefined;
    }
    return chain;
  }

  follow(place: Located | undefined): Located | undefined {
    return this.chain(place).at(-1);
  }

  /** A member as it is written. One beside a `$ref` counts, as channels of version 2 allow. */
  member(parent: Located | undefined, key: string): Located | undefined {
    return this.chain(parent)
      .map((place) => child(place, key))
      .find((found) => found !== undefined);
  }

  get(parent: Located | undefined, key: string): Located | undefined {
    return this.follow(this.member(parent, key));
  }

  text(parent: Located | undefined, key: string): string | undefined {
    const value = this.get(parent, key)?.value;
    return typeof value === "string" || typeof value === "number" ? `${value}` : undefined;
  }

  /** The members of an object or the items of a list under `key`, as they are written. */
  entries(parent: Located | undefined, key: string): [string, Located][] {
    const container = this.get(parent, key);
    if (typeof container?.value !== "object" || container.value === null) return [];
    return Object.keys(container.value).map((name) => [name, child(container, name) as Located]);
  }

  items(parent: Located | undefined, key: string): Located[] {
    return this.entries(parent, key).map(([, item]) => item);
  }

  /** A message or operation and its traits, the one that prevails first: version 2 lets a trait win. */
  layers(owner: Located): Located[] {
    const traits = this.items(owner, "traits").toReversed();
    return this.major === 2 ? [...traits, owner] : [owner, ...traits];
  }

  /** The layer of a message or operation that decides a field. */
  layerWith(owner: Located, key: string): Located | undefined {
    return this.layers(owner).find((layer) => this.member(layer, key));
  }
}
