import { claimName } from "../../declared-names.ts";
import type { Lines } from "../../lines.ts";
import type { Field } from "../../model.ts";
import { Names } from "../../names.ts";
import type { Warn } from "../../target.ts";
import { addDoc } from "./descriptions.ts";
import type { Directives } from "./directives.ts";
import { literalOf } from "./literals.ts";
import { graphqlName, type GraphqlTypes } from "./types.ts";

/** Prints fields and their arguments. */
export class FieldPrinter {
  readonly #out: Lines;
  readonly #types: GraphqlTypes;
  readonly #directives: Directives;
  readonly #warn: Warn;

  constructor(out: Lines, types: GraphqlTypes, directives: Directives, warn: Warn) {
    this.#out = out;
    this.#types = types;
    this.#directives = directives;
    this.#warn = warn;
  }

  output(field: Field, name: string): void {
    const { at, type, arguments: given = [] } = field;
    this.#losses(field);
    addDoc(this.#out, "  ", field);
    const end = `: ${this.#types.spell(type, "output", at)}${isNonNull(field) ? "!" : ""}${this.#directives.on(field, "FIELD_DEFINITION")}`;
    const [only] = given;
    if (!only) this.#out.add(`  ${name}${end}`, at);
    else if (only.at === at)
      this.#out.add(`  ${name}(${only.name}: ${this.#types.spell(only.type, "input", at)})${end}`, at);
    else {
      const scope = new Names();
      this.#out.add(`  ${name}(`, at);
      for (const argument of given)
        this.input(
          argument,
          claimName(scope, argument, graphqlName(argument, this.#warn), this.#warn),
          "    ",
        );
      this.#out.add(`  )${end}`, at);
    }
  }

  input(field: Field, name: string, indent: "  " | "    "): void {
    const literal =
      field.default === undefined || (field.default === null && isNonNull(field))
        ? undefined
        : literalOf(field.default, field.type, this.#types);
    if (field.default !== undefined && literal === undefined)
      this.#warn(field.at, "GraphQL cannot write this default, so it is left out.");
    const directives = this.#directives.on(
      field,
      indent === "  " ? "INPUT_FIELD_DEFINITION" : "ARGUMENT_DEFINITION",
      isNonNull(field) && !literal,
    );
    this.#losses(field);
    addDoc(this.#out, indent, field);
    const type = this.#types.spell(field.type, "input", field.at) + (isNonNull(field) ? "!" : "");
    this.#out.add(`${indent}${name}: ${type}${literal ? ` = ${literal}` : ""}${directives}`, field.at);
  }

  #losses({ at, constraints, oneof }: Field): void {
    if (constraints) this.#warn(at, "GraphQL has no constraints on values, so these are left out.");
    if (oneof !== undefined)
      this.#warn(
        at,
        "GraphQL cannot say that only one of several fields is set, so this is a field like any other.",
      );
  }
}

function isNonNull({ presence, json }: Field): boolean {
  return presence === "required" && !json?.nullable;
}
