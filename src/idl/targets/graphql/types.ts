import { claimName } from "../../declared-names.ts";
import { declarationsById, idOf, nameFor } from "../../lookup.ts";
import type { Declaration, Element, Place, ScalarRef, Schema, TypeRef } from "../../model.ts";
import { identifier, Names } from "../../names.ts";
import type { Warn } from "../../target.ts";
import type { Side } from "./usage.ts";

const builtIn = ["String", "Int", "Float", "Boolean", "ID"];

/** An object type that the schema does not declare: a map's entry, or the wrapper of a union's member. */
interface Helper {
  name: string;
  side: Side;
  fields: string[];
  at: Place;
}

/** Names that start with two underscores are GraphQL's own. */
export function graphqlName(element: Element, warn: Warn): string {
  const wish = nameFor(element, "graphql");
  const name = identifier(wish).replace(/^__+/, "_");
  if (name !== wish)
    warn(element.at, `GraphQL does not allow the name \`${wish}\`, so this is called \`${name}\`.`);
  return name;
}

/** Names and spells types, and keeps the scalars and helper types that this calls for. */
export class GraphqlTypes {
  readonly scope = new Names(builtIn);
  readonly declarations: ReadonlyMap<string, Declaration>;
  readonly helpers = new Map<string, Helper>();
  /** Each custom scalar's name here, by the one that it asked for. */
  readonly scalars = new Map<string, string>();
  readonly #names: Record<Side, Map<string, string>> = { input: new Map(), output: new Map() };
  readonly #members = new Map<Element, string>();
  readonly #warn: Warn;

  constructor(
    schema: Schema,
    usage: Record<Side, Set<string>>,
    roots: ReadonlyMap<Declaration, unknown>,
    warn: Warn,
  ) {
    this.declarations = declarationsById(schema);
    this.#warn = warn;
    const own = schema.declarations.filter((declaration) => !roots.has(declaration));
    for (const declaration of own) {
      const name = claimName(this.scope, declaration, graphqlName(declaration, warn), warn);
      for (const side of ["input", "output"] as const) this.#names[side].set(idOf(declaration), name);
    }
    for (const declaration of schema.declarations) {
      const id = idOf(declaration);
      const hasTwin =
        declaration.kind !== "enum" &&
        usage.input.has(id) &&
        (usage.output.has(id) || declaration.kind === "union");
      if (hasTwin)
        this.#names.input.set(id, this.scope.claim(`${this.#names.output.get(id) ?? declaration.name}Input`));
      if (declaration.kind === "union") continue;
      const scope = new Names(declaration.kind === "enum" ? ["true", "false", "null"] : []);
      for (const member of declaration.kind === "enum" ? declaration.values : declaration.fields) {
        if (member.name !== "__typename")
          this.#members.set(member, claimName(scope, member, graphqlName(member, warn), warn));
      }
    }
  }

  nameRoot(declaration: Declaration, name: string): void {
    this.#names.output.set(idOf(declaration), name);
  }

  nameOf(id: string, side: Side): string {
    return this.#names[side].get(id) as string;
  }

  /** Undefined for `__typename`, which every type has unasked. */
  memberName(member: Element): string | undefined {
    return this.#members.get(member);
  }

  /** Without the last `!`. */
  spell(type: TypeRef, side: Side, at: Place): string {
    if (type.kind === "named") return this.nameOf(type.id, side);
    if (type.kind === "scalar") return this.#scalar(type, at);
    if (type.kind === "list") return `[${this.spell(type.item, side, at)}${type.itemsRequired ? "!" : ""}]`;
    const fields = [`key: ${this.#scalar(type.key, at)}!`, `value: ${this.spell(type.value, side, at)}!`];
    return `[${this.helper(`${this.label(type.key, at)}${this.label(type.value, at)}Entry`, { side, fields, at })}!]`;
  }

  /** A word for a type, from which names are made. It does not depend on what else the schema has. */
  label(type: TypeRef, at: Place): string {
    if (type.kind === "list") return `${this.label(type.item, at)}List`;
    if (type.kind === "map") return `${this.label(type.key, at)}${this.label(type.value, at)}Map`;
    return this.spell(type, "output", at);
  }

  helper(label: string, helper: Omit<Helper, "name">): string {
    const key = [label, helper.side, ...helper.fields].join();
    const known = this.helpers.get(key) ?? {
      ...helper,
      name: this.scope.claim(helper.side === "input" ? `${label}Input` : label),
    };
    this.helpers.set(key, known);
    return known.name;
  }

  customScalar(wish: string): string {
    if (builtIn.includes(wish)) return wish;
    const name = this.scalars.get(wish) ?? this.scope.claim(wish);
    this.scalars.set(wish, name);
    return name;
  }

  #scalar({ name, native }: ScalarRef, at: Place): string {
    if (native?.graphql !== undefined) return this.customScalar(native.graphql);
    if (name === "any") return this.customScalar("JSON");
    if (/^(int64|uint32|uint64)$/.test(name))
      this.#warn(at, `GraphQL's \`Int\` has 32 bits and a sign, so it cannot hold every \`${name}\`.`);
    if (/^uint(8|16)$/.test(name)) this.#warn(at, `GraphQL has no \`${name}\`, so this is an \`Int\`.`);
    return name === "bool"
      ? "Boolean"
      : name.includes("int")
        ? "Int"
        : name.startsWith("float")
          ? "Float"
          : "String";
  }
}
