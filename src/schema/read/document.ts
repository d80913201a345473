import type { Direction } from "../../model/change.ts";
import { child, isObject, type JsonObject, type Located } from "../../model/json.ts";
import { remember } from "../../model/memo.ts";
import type { Dialect, SchemaSource } from "../types.ts";
import { declaredDialect, isModern } from "./dialects.ts";

/** A schema as it is written, with the dialect that holds there. */
export interface Written {
  at: Located;
  dialect: Dialect;
}

export function listAt(parent: Located, keyword: string): Located[] {
  const list = child(parent, keyword);
  return Array.isArray(list?.value) ? list.value.flatMap((_, index) => child(list, index) ?? []) : [];
}

export function entriesAt(parent: Located, keyword: string): [string, Located][] {
  const map = child(parent, keyword);
  return isObject(map?.value)
    ? Object.keys(map.value).map((name) => [name, child(map, name) as Located])
    : [];
}

/** One version's schemas as one direction sees them: what references lead to, and which properties travel. */
export class SchemaDocument {
  readonly source: SchemaSource;
  readonly #hiddenBy: string | undefined;
  readonly #hidden = new Map<unknown, readonly string[]>();
  readonly #fileDialects = new Map<string, Dialect | undefined>();

  constructor(source: SchemaSource, direction: Direction) {
    this.source = source;
    this.#hiddenBy = { request: "readOnly", response: "writeOnly", data: undefined }[direction];
  }

  enter(at: Located, surrounding = this.source.dialect): Written {
    return { at, dialect: declaredDialect(at.value) ?? surrounding };
  }

  follow(from: Written, keyword: string): Written | undefined {
    const ref = (from.at.value as JsonObject)[keyword];
    const target = typeof ref === "string" ? this.source.resolve(ref, from.at) : undefined;
    if (!target || target.file === from.at.file) return target && this.enter(target, from.dialect);
    const root = (): Dialect | undefined => declaredDialect(this.source.resolve("#", target)?.value);
    return this.enter(target, remember(this.#fileDialects, target.file, root));
  }

  /** Whether it is a `$ref` whose siblings its dialect ignores. */
  isBareReference({ at, dialect }: Written): boolean {
    return isObject(at.value) && typeof at.value.$ref === "string" && !isModern(dialect);
  }

  /** The properties that are read-only in a request, or write-only in a response. */
  hiddenProperties(schema: Written): readonly string[] {
    const flag = this.#hiddenBy;
    if (flag === undefined) return [];
    const isHidden = (property: Written): boolean =>
      this.parts(property).some(({ at }) => (at.value as JsonObject)[flag] === true);
    return remember(this.#hidden, schema.at.value, () =>
      this.parts(schema).flatMap(({ at, dialect }) =>
        entriesAt(at, "properties")
          .filter(([, property]) => isHidden(this.enter(property, dialect)))
          .map(([name]) => name),
      ),
    );
  }

  /** A schema and all that it takes in through `$ref` and `allOf`. */
  parts(schema: Written): Written[] {
    const queue = [schema];
    const seen = new Set<unknown>();
    const parts: Written[] = [];
    for (const next of queue) {
      if (!isObject(next.at.value) || seen.has(next.at.value)) continue;
      seen.add(next.at.value);
      const target = this.follow(next, "$ref");
      if (target) queue.push(target);
      if (this.isBareReference(next)) continue;
      parts.push(next);
      queue.push(...listAt(next.at, "allOf").map((part) => this.enter(part, next.dialect)));
    }
    return parts;
  }
}
