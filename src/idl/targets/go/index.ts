import { claimName } from "../../declared-names.ts";
import { Lines } from "../../lines.ts";
import { declarationsById, jsonName, nameFor, seenBy } from "../../lookup.ts";
import type {
  Declaration,
  Element,
  EnumType,
  Field,
  ObjectType,
  Scalar,
  Schema,
  Service,
  TypeRef,
  UnionType,
} from "../../model.ts";
import { Names, pascalCase } from "../../names.ts";
import { described } from "../../descriptions.ts";
import { withFieldsAsMethods } from "../../fields-as-methods.ts";
import { banner, type TargetContext, type TracedFile, type Warn } from "../../target.ts";
import { addColumns, type Row } from "./columns.ts";
import { packageName, unionMethods, vettedMethods } from "./text.ts";

const scalars: Partial<Record<Scalar, string>> = { bytes: "[]byte", timestamp: "time.Time" };

/** Types that read and write the JSON of the OpenAPI output, and an interface for each service. */
export function generate(source: Schema, { warn, options }: TargetContext): TracedFile[] {
  return [
    new GoPrinter(withFieldsAsMethods(seenBy(source, "go")), warn)
      .print()
      .file(options.filename ?? "types.go"),
  ];
}

function exported(name: string): string {
  return pascalCase(name).replace(/^(?![A-Z])/, "X");
}

class GoPrinter {
  readonly #out = new Lines();
  readonly #imports = new Set<string>();
  readonly #scope = new Names();
  readonly #names = new Map<Element, string>();
  readonly #schema: Schema;
  readonly #declarations: Map<string, Declaration>;
  readonly #warn: Warn;

  constructor(schema: Schema, warn: Warn) {
    this.#schema = schema;
    this.#declarations = declarationsById(schema);
    this.#warn = warn;
    for (const element of [...schema.declarations, ...schema.services])
      this.#names.set(element, claimName(this.#scope, element, exported(element.name), warn));
  }

  print(): Lines {
    const { source, namespaces, declarations, services } = this.#schema;
    for (const declaration of declarations) {
      this.#out.gap().comment("//", docOf(declaration));
      if (declaration.kind === "type") this.#struct(declaration);
      else if (declaration.kind === "enum") this.#enum(declaration);
      else this.#union(declaration);
    }
    for (const service of services) this.#interface(service);
    const head = new Lines()
      .add(`// ${banner(source)}`)
      .gap()
      .comment("//", namespaces[0]?.doc)
      .add(`package ${packageName(namespaces)}`);
    if (this.#imports.size > 0)
      head.gap().add(
        `import (\n${[...this.#imports]
          .sort()
          .map((name) => `\t"${name}"\n`)
          .join("")})`,
      );
    return head.gap().append(this.#out);
  }

  #block(head: string, rows: readonly Row[]): void {
    if (rows.length === 0) this.#out.add(`${head}{}`);
    else addColumns(this.#out.add(`${head} {`), rows).add("}");
  }

  #struct(type: ObjectType): void {
    const [names, keys] = [new Names(), new Names()];
    const rows = type.fields.map((field) => {
      const key = claimName(
        keys,
        field,
        jsonName(field).replace(/[^\p{L}\p{N}!#$%&()*+./:;<=>?@[\]^_{|}~-]/gu, "_"),
        this.#warn,
      );
      if (field.default !== undefined)
        this.#warn(field.at, "A Go struct has no default values, so this one is left out.");
      if (field.constraints)
        this.#warn(field.at, "A Go struct has no constraints on values, so these are left out.");
      const omits = field.json?.omitEmpty || (field.presence !== "required" && !field.json?.nullable);
      const tag = `\`json:"${key}${omits ? ",omitempty" : key === "-" ? "," : ""}"\``;
      return {
        doc: docOf(field),
        cells: [claimName(names, field, exported(field.name), this.#warn), this.#fieldType(field), tag],
      };
    });
    this.#block(`type ${this.#names.get(type)} struct`, rows);
  }

  #fieldType({ type, presence, json, oneof }: Field): string {
    // `omitempty` does not leave out a zero time.
    const isTime = type.kind === "scalar" && type.name === "timestamp";
    const mayBeAbsent =
      presence === "optional" || json?.nullable || oneof !== undefined || (isTime && presence !== "required");
    return mayBeAbsent ? this.#nilable(type) : this.#passed(type);
  }

  #enum(type: EnumType): void {
    const name = this.#names.get(type) as string;
    const rows = type.values.map((value) => ({
      doc: docOf(value),
      cells: [
        this.#scope.claim(
          name + pascalCase(/[a-z]/.test(value.name) ? value.name : value.name.toLowerCase()),
        ),
        name,
        `= ${JSON.stringify(nameFor(value, "openapi"))}`,
      ],
    }));
    addColumns(this.#out.add(`type ${name} string`).gap().add("const ("), rows).add(")");
  }

  #union(union: UnionType): void {
    const scope = new Names(["MarshalJSON", "UnmarshalJSON"]);
    const members = union.members.map(({ type, doc }) => ({
      doc,
      name: scope.claim(exported(this.#type(type).replace("[]", "list of "))),
      type: this.#nilable(type),
    }));
    const name = this.#names.get(union) as string;
    this.#block(
      `type ${name} struct`,
      members.map((member) => ({ doc: member.doc, cells: [member.name, member.type] })),
    );
    this.#out.gap().add(unionMethods(name, members));
    for (const path of ["bytes", "encoding/json", "errors"]) this.#imports.add(path);
  }

  #interface(service: Service): void {
    const scope = new Names(vettedMethods);
    const rows = service.methods.map((method) => {
      const [input, output] = [method.input, method.output].map((type) => type && this.#passed(type));
      const parameters = [
        "ctx context.Context",
        ...(input ? [method.streamsInput ? `receive func() (${input}, error)` : `input ${input}`] : []),
        ...(method.streamsOutput ? [`send func(${output ?? ""}) error`] : []),
      ];
      this.#imports.add("context");
      const result = output && !method.streamsOutput ? `(${output}, error)` : "error";
      return {
        doc: docOf(method),
        cells: [
          `${claimName(scope, method, exported(method.name), this.#warn)}(${parameters.join(", ")}) ${result}`,
        ],
      };
    });
    this.#out.gap().comment("//", docOf(service));
    this.#block(`type ${this.#names.get(service)} interface`, rows);
  }

  /** A struct goes by pointer, which also lets it hold itself. */
  #passed(type: TypeRef): string {
    return type.kind === "named" && this.#declarations.get(type.id)?.kind !== "enum"
      ? `*${this.#type(type)}`
      : this.#type(type);
  }

  #nilable(type: TypeRef): string {
    return this.#type(type).replace(/^(?!\[|map\[|any$)/, "*");
  }

  #type(type: TypeRef): string {
    if (type.kind === "named")
      return this.#names.get(this.#declarations.get(type.id) as Declaration) as string;
    if (type.kind === "map")
      return `map[${type.key.name === "bool" ? "string" : type.key.name}]${this.#type(type.value)}`;
    // Go would write a []uint8 as base64.
    if (type.kind === "list") return `[]${this.#type(type.item).replace(/^uint8$/, "uint16")}`;
    if (type.name === "timestamp") this.#imports.add("time");
    return scalars[type.name] ?? type.name;
  }
}

function docOf(element: Element): string | undefined {
  const { deprecated } = element;
  const doc = described(element.doc, {
    ...element,
    deprecated: deprecated && { ...deprecated, reason: deprecated.reason ?? "do not use." },
  });
  // Go takes a comment that starts so for a build constraint.
  return doc?.replace(/^(\s*)\+build/gm, "$1+ build");
}
