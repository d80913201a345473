import { isObject, type JsonObject } from "../../model/json.ts";
import { claimName } from "../declared-names.ts";
import { declarationsById, docFor, idOf, jsonName, nameFor } from "../lookup.ts";
import type { Declaration, Element, Field, Place, Schema, TypeRef } from "../model.ts";
import { Names } from "../names.ts";
import { described } from "../descriptions.ts";
import type { Warn } from "../target.ts";
import { constrained, type Dialect, scalarSchema } from "./json-keywords.ts";
import { membersOverlap } from "./union-overlap.ts";

/** The model's types as the JSON Schema of one dialect. */
export class JsonSchemas {
  /** Where each object comes from, and each item of a list of names. */
  readonly origins = new WeakMap<object, Place | Place[]>();
  readonly declarations: ReadonlyMap<string, Declaration>;
  readonly scope = new Names();
  readonly #names = new Map<string, string>();
  readonly #dialect: Dialect;
  readonly #warn: Warn;

  constructor(schema: Schema, dialect: Dialect, warn: Warn) {
    this.declarations = declarationsById(schema);
    this.#dialect = dialect;
    this.#warn = warn;
    for (const declaration of schema.declarations) {
      this.#names.set(
        idOf(declaration),
        claimName(this.scope, declaration, nameFor(declaration, "openapi").replace(/[^\w.-]/g, "_"), warn),
      );
    }
  }

  from<Value extends object>(at: Place | Place[], value: Value): Value {
    this.origins.set(value, at);
    return value;
  }

  /** By name. */
  definitions(declarations: readonly Declaration[]): JsonObject {
    return Object.fromEntries(
      declarations.map((declaration) => [
        this.#names.get(idOf(declaration)),
        this.from(declaration.at, { ...this.notes(declaration), ...this.#definition(declaration) }),
      ]),
    );
  }

  notes(element: Element): JsonObject {
    return {
      description: described(docFor(element, "openapi"), element),
      deprecated: element.deprecated && true,
      ...element.openapi?.extensions,
    };
  }

  object(fields: readonly Field[]): JsonObject {
    const scope = new Names();
    const named = fields.map((field) => ({
      field,
      name: claimName(scope, field, jsonName(field), this.#warn),
    }));
    const required = named.filter(({ field }) => field.presence === "required");
    for (const { oneof, at } of fields) {
      if (oneof !== undefined)
        this.#warn(
          at,
          "That only one of several properties is set is not carried over: this is a property like any other.",
        );
    }
    return {
      type: "object",
      required:
        required.length > 0
          ? this.from(
              required.map(({ field }) => field.at),
              required.map(({ name }) => name),
            )
          : undefined,
      properties:
        named.length > 0
          ? Object.fromEntries(named.map(({ field, name }) => [name, this.field(field, this.notes(field))]))
          : undefined,
    };
  }

  field(field: Field, notes: JsonObject = {}): JsonObject {
    const left = new Map(Object.entries(field.constraints ?? {}).filter(([, value]) => value !== undefined));
    let schema = this.type(field.type, left);
    for (const key of left.keys())
      this.#warn(
        field.at,
        `\`${key}\` does not apply to this field's type, so it is left out.`,
        "typemux-annotation-unusable",
      );
    const access = field.access && { [`${field.access}Only`]: true };
    const more = { ...notes, ...access, default: this.#value(field.default, field.type) };
    const isOld = this.#dialect === "openapi-3.0";
    // In 3.0, whatever stands beside a `$ref` is ignored.
    if (
      isOld &&
      schema.$ref &&
      (field.json?.nullable || Object.values(more).some((value) => value !== undefined))
    )
      schema = { allOf: [schema] };
    if (field.json?.nullable) {
      if (Array.isArray(schema.enum)) schema.enum = [...new Set([...schema.enum, null])];
      if (isOld) schema.nullable = true;
      else
        schema =
          typeof schema.type === "string"
            ? { ...schema, type: [schema.type, "null"] }
            : { anyOf: [schema, { type: "null" }] };
    }
    return this.from(field.at, { ...schema, ...more });
  }

  /** Takes out of `constraints` those that it uses. */
  type(type: TypeRef, constraints = new Map<string, unknown>()): JsonObject {
    if (type.kind === "named")
      return {
        $ref: `#/${this.#dialect === "json-schema" ? "$defs" : "components/schemas"}/${this.#names.get(type.id)}`,
      };
    if (type.kind === "map") {
      const keys = type.key.name.includes("int") &&
        this.#dialect !== "openapi-3.0" && { propertyNames: { pattern: "^-?\\d+$" } };
      return { type: "object", ...keys, additionalProperties: this.type(type.value, constraints) };
    }
    const bare = type.kind === "list" ? { type: "array" } : scalarSchema(type, this.#dialect);
    const schema = constrained(bare, constraints, this.#dialect);
    return type.kind === "list" ? { ...schema, items: this.type(type.item, constraints) } : schema;
  }

  #definition(declaration: Declaration): JsonObject {
    if (declaration.kind === "type") return this.object(declaration.fields);
    if (declaration.kind === "union") {
      const overlaps = membersOverlap(declaration, this.declarations);
      if (overlaps)
        this.#warn(
          declaration.at,
          "In JSON one value can fit several members of this union, so it is an `anyOf`.",
        );
      return {
        [overlaps ? "anyOf" : "oneOf"]: declaration.members.map(({ type, at }) =>
          this.from(at, this.type(type)),
        ),
      };
    }
    const { values } = declaration;
    for (const { openapi, at } of values)
      if (openapi?.extensions)
        this.#warn(at, "An enum's value has no place for extensions, so these are left out.");
    const lines = values.flatMap((value) => {
      const text = described(docFor(value, "openapi"), value);
      return text ? [`- \`${nameFor(value, "openapi")}\`: ${text.replace(/\s*\n\s*/g, " ")}`] : [];
    });
    return {
      description:
        [this.notes(declaration).description, lines.join("\n")].filter(Boolean).join("\n\n") || undefined,
      type: "string",
      enum: this.from(
        values.map(({ at }) => at),
        [...new Set(values.map((value) => nameFor(value, "openapi")))],
      ),
    };
  }

  /** A default, with the names that its enum values and fields have in JSON. */
  #value(value: unknown, type: TypeRef): unknown {
    if (type.kind === "list" && Array.isArray(value))
      return value.map((item) => this.#value(item, type.item));
    const declaration = type.kind === "named" ? this.declarations.get(type.id) : undefined;
    if (declaration?.kind === "enum")
      return declaration.values.find(({ name }) => name === value)?.openapi?.name ?? value;
    if (!isObject(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => {
        const field =
          declaration?.kind === "type" ? declaration.fields.find(({ name }) => name === key) : undefined;
        return field
          ? [jsonName(field), this.#value(item, field.type)]
          : [key, type.kind === "map" ? this.#value(item, type.value) : item];
      }),
    );
  }
}
