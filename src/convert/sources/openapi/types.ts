import { addressOf, flag, type Spec, text } from "../../../formats/openapi/read/spec.ts";
import type { Constraints, Declaration, Element, Field, Place, TypeRef } from "../../../idl/model.ts";
import { identifier, Names, pascalCase } from "../../../idl/names.ts";
import type { Warn } from "../../../idl/target.ts";
import { isObject, type Located, pointerKeys } from "../../../model/json.ts";
import { constraintsOf, scalarOf } from "./scalars.ts";
import { flatten, type Flat } from "./flatten.ts";

/** A schema as a field has it. */
type Usage = Pick<Field, "type" | "constraints" | "default" | "access"> & { nullable?: boolean };

const anything: TypeRef = { kind: "scalar", name: "any" };
/** Each is read here, or by `flatten`, `scalarOf` or `constraintsOf`. */
const understood =
  /^(x-.*|\$(schema|id|comment|anchor|defs)|definitions|type|nullable|title|description|deprecated|default|(read|write)Only|format|enum|const|pattern|m(in|ax)(Length|imum|Items)|exclusiveM(in|ax)imum|multipleOf|uniqueItems|items|additionalProperties|(one|any)Of)$/;

/** Turns schemas into the model's types, and keeps the declarations that this calls for. */
export class Types {
  readonly declarations: Declaration[] = [];
  /** In the model, types of these names hold operations. */
  readonly scope = new Names(["Query", "Mutation", "Subscription"]);
  readonly #spec: Spec;
  readonly #warn: Warn;
  readonly #declared = new Map<string, TypeRef>();
  readonly #names = new Map<string, string>();
  readonly #open = new Set<string>();

  /** `components` keep their names, whatever is made up for an inline schema. */
  constructor(spec: Spec, components: readonly Located[], warn: Warn) {
    this.#spec = spec;
    this.#warn = warn;
    for (const it of components)
      this.#names.set(addressOf(it), this.#claim(pointerKeys(it.pointer).at(-1) ?? ""));
  }

  placeOf(node: Located): Place {
    return { file: node.file, line: this.#spec.documents.lineOf(node) };
  }

  /** What any object with a description says of itself. */
  notesOn(node: Located): Omit<Element, "name"> {
    const own = Object.entries(isObject(node.value) ? node.value : {});
    const extensions = own.filter(([key]) => key.startsWith("x-") && key !== "x-nullable");
    const doc = [text(node, "summary") ?? text(node, "title"), text(node, "description")].filter(Boolean);
    return {
      at: this.placeOf(node),
      doc: [...new Set(doc)].join("\n\n").trim() || undefined,
      deprecated: flag(node, "deprecated") ? {} : undefined,
      openapi: extensions.length > 0 ? { extensions: Object.fromEntries(extensions) } : undefined,
    };
  }

  /** `hint` names what an inline schema needs declared. */
  field(name: string, schema: Located | undefined, hint: string, holder: Located): Field {
    const { nullable, ...usage } = this.use(schema, hint);
    return { name, ...this.notesOn(holder), ...usage, json: nullable ? { nullable } : undefined };
  }

  use(schema: Located | undefined, hint: string): Usage {
    if (!schema) return { type: anything };
    const flat = flatten(this.#spec, schema, (node, message) => this.#warn(this.placeOf(node), message));
    const address = addressOf(flat.home);
    const shape = this.#declared.get(address);
    if (!shape && (this.#open.has(address) || this.#open.size > 100)) {
      this.#warn(this.placeOf(schema), "A list or map that holds itself becomes any value.");
      return { type: anything };
    }
    for (const [key, node] of flat.keywords)
      if (!understood.test(key)) this.#warn(this.placeOf(node), `A schema's \`${key}\` is left out.`);
    const value = (key: string): unknown => flat.keywords.get(key)?.value;
    return {
      ...(shape ? { type: shape } : this.#shape(flat, hint)),
      nullable: flat.isNullable,
      default: value("default") ?? undefined,
      access: value("readOnly") === true ? "read" : value("writeOnly") === true ? "write" : undefined,
    };
  }

  #shape(flat: Flat, hint: string): Pick<Usage, "type" | "constraints"> {
    const { keywords, properties, types, home } = flat;
    const lose = (node: Located, message: string): void => this.#warn(this.placeOf(node), message);
    const [more, values] = [keywords.get("additionalProperties"), keywords.get("enum")];
    const variants = keywords.get("oneOf") ?? keywords.get("anyOf");
    if (variants && properties.size > 0)
      lose(variants, "Beside `properties`, a schema's variants are left out.");
    else if (variants) return { type: this.#union(flat, variants, hint) };
    if (types.length > 1) {
      lose(home, "A value of several types becomes any value.");
      return { type: anything };
    }
    const [type = properties.size > 0 || more ? "object" : keywords.has("items") ? "array" : undefined] =
      types;
    if (type !== undefined && types.length === 0)
      lose(home, `A schema with no \`type\` is taken for an ${type}.`);
    const names = this.#spec.items(values).filter(({ value }) => value !== null);
    if (
      names.length > 0 &&
      names.every(({ value }) => typeof value === "string") &&
      (type ?? "string") === "string"
    ) {
      const members = [
        ...new Map(names.map((it) => [it.value, { name: String(it.value), at: this.placeOf(it) }])).values(),
      ];
      return { type: this.#declare(flat, hint, () => ({ kind: "enum", values: members })) };
    }
    if (
      type === "object" &&
      (properties.size > 0 || more?.value === false || (!more && this.#names.has(addressOf(home))))
    ) {
      if (more && more.value !== true) lose(more, "Beside `properties`, `additionalProperties` is left out.");
      if (values) lose(values, "An object's `enum` is left out.");
      return {
        type: this.#declare(flat, hint, (name) => ({ kind: "type", fields: this.#fields(flat, name) })),
      };
    }
    if (flat.required.size > 0)
      lose(home, "`required` names a property that is not declared, and is left out.");
    const constraints = constraintsOf(keywords, type);
    const inner =
      type === "array"
        ? keywords.get("items")
        : type === "object" && isObject(more?.value)
          ? more
          : undefined;
    if (type !== "array" && !inner) return scalarOf(type, constraints, (message) => lose(home, message));
    this.#open.add(addressOf(home));
    const item = this.use(inner, this.#names.get(addressOf(home))?.concat("Item") ?? `${hint}Item`);
    this.#open.delete(addressOf(home));
    if (item.nullable) lose(inner ?? home, "That an item may be null is left out.");
    // The model has one set of constraints for a list and all that it holds.
    const isNested = item.type.kind === "list" || type !== "array";
    const kept = Object.entries(item.constraints ?? {}).filter(
      ([key]) => !(isNested && key.endsWith("Items")),
    );
    if (kept.length < Object.keys(item.constraints ?? {}).length)
      lose(inner ?? home, "An inner list's limits are left out.");
    const all: Constraints = { ...Object.fromEntries(kept), ...constraints };
    return {
      type:
        type === "array"
          ? { kind: "list", item: item.type }
          : { kind: "map", key: { kind: "scalar", name: "string" }, value: item.type },
      constraints: Object.keys(all).length > 0 ? all : undefined,
    };
  }

  #fields({ properties, required, home }: Flat, owner: string): Field[] {
    if ([...required].some((name) => !properties.has(name)))
      this.#warn(this.placeOf(home), "`required` names a property that is not declared, and is left out.");
    return [...properties].map(([name, schema]) => ({
      ...this.field(name, schema, owner + pascalCase(name), schema),
      presence: required.has(name) ? "required" : undefined,
    }));
  }

  #union(flat: Flat, variants: Located, hint: string): TypeRef {
    if (variants.pointer.endsWith("anyOf"))
      this.#warn(this.placeOf(variants), "`anyOf` becomes a union, of which exactly one member must match.");
    if (flat.required.size > 0)
      this.#warn(this.placeOf(flat.home), "Beside variants, `required` is left out.");
    return this.#declare(flat, hint, (name) => ({
      kind: "union",
      members: flat.variants.map((variant, index) => {
        const { type, constraints, nullable } = this.use(
          variant,
          `${name}${pascalCase(text(variant, "title") ?? `${index + 1}`)}`,
        );
        const at = this.placeOf(variant);
        if (constraints || nullable)
          this.#warn(at, "A union's member has no constraints, so these are left out.");
        return { type, at };
      }),
    }));
  }

  #declare({ home }: Flat, hint: string, body: (name: string) => object): TypeRef {
    const isWhole = home.pointer === "" || /\/(schemas|definitions|\$defs)\/[^/]+$/.test(home.pointer);
    const own = isWhole ? (pointerKeys(home.pointer).at(-1) ?? home.file.replace(/^.*\/|\.\w+$/g, "")) : hint;
    const name = this.#names.get(addressOf(home)) ?? this.#claim(own);
    const type: TypeRef = { kind: "named", id: name };
    this.#declared.set(addressOf(home), type);
    // An inline schema's description is its field's.
    const notes = isWhole ? this.notesOn(home) : { at: this.placeOf(home) };
    const declaration = { ...notes, name, namespace: "" };
    this.declarations.push(declaration as Declaration);
    Object.assign(declaration, body(name));
    return type;
  }

  #claim(wish: string): string {
    const name = /^[A-Za-z]\w*$/.test(wish) ? wish : identifier(pascalCase(wish) || "Type");
    return this.scope.claim(name, `${name}Type`);
  }
}
