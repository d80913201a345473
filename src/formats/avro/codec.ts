import avsc from "avsc";
import { isObject } from "../../model/json.ts";
import { type AvroType, type Field, isNamed, type NamedType } from "./model.ts";

/** Has avsc build our types, to validate defaults and to really write and read examples. */
export class Codec {
  readonly #built = new Map<NamedType, avsc.Type>();
  readonly #defaultOf: (field: Field) => unknown;

  /** `defaultOf` gives the defaults that avsc is told of: one that it rejects fails the whole schema. */
  constructor(defaultOf: (field: Field) => unknown = () => undefined) {
    this.#defaultOf = defaultOf;
  }

  /** Throws what avsc throws for an invalid schema. */
  build(type: AvroType): avsc.Type {
    const registry = Object.create(null) as Record<string, avsc.Type>;
    const begun = new Map<string, NamedType>();
    const schema = this.#schemaOf(type, begun) as avsc.Schema;
    const built = avsc.Type.forSchema(schema, { registry, wrapUnions: true });
    for (const [name, named] of begun) this.#built.set(named, registry[name] as avsc.Type);
    return built;
  }

  acceptsDefault(type: AvroType, value: unknown): boolean {
    const field = { name: "probe", type: this.build(type), default: plainDefault(type, value) };
    try {
      avsc.Type.forSchema({ type: "record", name: "Probe", fields: [field] } as avsc.Schema);
      return true;
    } catch {
      return false;
    }
  }

  #schemaOf(type: AvroType, begun: Map<string, NamedType>): unknown {
    if (type.kind === "union") return type.branches.map((branch) => this.#schemaOf(branch, begun));
    if ("items" in type) {
      return {
        type: type.kind,
        [type.kind === "map" ? "values" : "items"]: this.#schemaOf(type.items, begun),
      };
    }
    if (!isNamed(type)) return type.kind;
    if (this.#built.has(type)) return this.#built.get(type);
    const name = validName(type.name);
    // The dot keeps a name with no namespace from taking that of its surroundings.
    if (begun.has(name)) return `.${name}`;
    begun.set(name, type);
    const named = {
      type: type.kind,
      name: `.${name}`,
      aliases: type.aliases.map((alias) => `.${validName(alias)}`),
    };
    if (type.kind === "fixed") return { ...named, size: type.size };
    if (type.kind === "enum") return { ...named, symbols: type.symbols, default: type.default };
    const fields = type.fields.map((field) => ({
      name: field.name,
      aliases: field.aliases,
      type: this.#schemaOf(field.type, begun),
      default: this.#defaultOf(field),
    }));
    return { ...named, fields };
  }
}

/** Lint reports a bad name once. It should not also cost the defaults their check. */
function validName(name: string): string {
  return name.replace(/[^\w.]|(?<=^|\.)\d/g, "_");
}

/** A default that names its own record again would never end. */
const deepestDefault = 64;

/** The same default as avsc can take it: with nested defaults filled in, and every long within 2^53. */
export function plainDefault(type: AvroType, value: unknown, depth = 0): unknown {
  const inner = (part: AvroType | undefined, item: unknown): unknown =>
    part && depth < deepestDefault ? plainDefault(part, item, depth + 1) : undefined;
  if (type.kind === "union") return inner(type.branches[0], value);
  if (type.kind === "array" && Array.isArray(value)) return value.map((item) => inner(type.items, item));
  if (type.kind === "map" && isObject(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(type.items, item)]));
  }
  if (type.kind === "record" && isObject(value)) {
    const filled: [string, unknown][] = [];
    for (const field of type.fields) {
      const item = inner(field.type, Object.hasOwn(value, field.name) ? value[field.name] : field.default);
      if (item === undefined) return depth === 0 ? null : undefined;
      filled.push([field.name, item]);
    }
    return Object.fromEntries(filled);
  }
  const isWhole = typeof value === "bigint" || Number.isSafeInteger(value);
  if (type.kind === "long" && isWhole) {
    const long = BigInt(value as bigint | number);
    return BigInt.asIntN(64, long) === long ? 0 : Number(long);
  }
  // JSON has no words for these, and Apache Avro takes them as strings.
  const isUnwritable = value === "NaN" || value === "Infinity" || value === "-Infinity";
  if (isUnwritable && (type.kind === "float" || type.kind === "double")) return 0;
  return typeof value === "bigint" ? Number(value) : value;
}
