import { claimName } from "../../declared-names.ts";
import { idOf, nameFor } from "../../lookup.ts";
import type { Declaration, Element, Schema } from "../../model.ts";
import { identifier, Names } from "../../names.ts";
import type { Warn } from "../../target.ts";

type Parts = Pick<Schema, "namespaces" | "declarations" | "services">;

/** One protobuf package, which is one file, and the names in it. */
export class Package {
  readonly name: string;
  readonly path: string;
  readonly parts: Parts;
  /** Types, services and the values of all enums share it. */
  readonly scope = new Names();
  readonly declarations: Map<string, Declaration>;
  readonly #names = new Map<Element, string>();

  constructor(name: string, path: string, parts: Parts, warn: Warn) {
    this.name = name;
    this.path = path;
    this.parts = parts;
    this.declarations = new Map(parts.declarations.map((declaration) => [idOf(declaration), declaration]));
    for (const element of [...parts.declarations, ...parts.services]) {
      this.#names.set(element, claimName(this.scope, element, identifier(nameFor(element, "proto")), warn));
    }
  }

  nameOf(element: Element): string {
    return this.#names.get(element) as string;
  }
}
