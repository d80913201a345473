import { Lines } from "../../lines.ts";
import { declarationsById, spell } from "../../lookup.ts";
import {
  type Declaration,
  type Element,
  type Field,
  type Namespace,
  protocols,
  scalars,
  type Schema,
  type Service,
  type TypeRef,
} from "../../model.ts";
import { identifier, Names } from "../../names.ts";
import type { TargetContext, TracedFile, Warn } from "../../target.ts";
import {
  commonAnnotations,
  fieldAnnotations,
  methodAnnotations,
  namespaceAnnotations,
} from "./annotations.ts";
import { withLiterals } from "./literals.ts";
import { plainType } from "./types.ts";

/** One file, with no banner: an imported schema is there to be edited. */
export function generate(schema: Schema, { warn, options }: TargetContext): TracedFile[] {
  return [new Printer(schema, warn).print().file(options.filename ?? "schema.typemux")];
}

class Printer {
  readonly #out = new Lines();
  readonly #schema: Schema;
  readonly #warn: Warn;
  readonly #declarations: Map<string, Declaration>;
  readonly #names = new Map<Element, string>();
  readonly #scopes = new Map<string, Names>();
  #namespace = "";
  /** The types that stand for a method's missing input or output, by namespace. */
  readonly #empties = new Map<string, string>();

  constructor(schema: Schema, warn: Warn) {
    this.#schema = schema;
    this.#warn = warn;
    this.#declarations = declarationsById(schema);
    for (const element of [...schema.declarations, ...schema.services]) {
      // A service may have a type's name.
      const scope = this.#scopeOf("methods" in element ? `service ${element.namespace}` : element.namespace);
      this.#names.set(element, this.#claim(element, scope));
    }
    // A default may name a member that is printed later.
    for (const declaration of schema.declarations) {
      if (declaration.kind === "union") continue;
      const scope = new Names();
      for (const member of declaration.kind === "enum" ? declaration.values : declaration.fields)
        this.#names.set(member, this.#claim(member, scope));
    }
  }

  print(): Lines {
    const { version, namespaces, declarations, services } = this.#schema;
    this.#out.add('@typemux("1.0.0")');
    if (version !== undefined) this.#out.add(`@version(${JSON.stringify(version)})`);
    const names = new Set([
      ...namespaces.map(({ name }) => name),
      ...[...declarations, ...services].map(({ namespace }) => namespace),
    ]);
    // What has no namespace must come before the first `namespace` line.
    for (const name of [...names].sort((a, b) => Number(a !== "") - Number(b !== ""))) {
      this.#namespace = name;
      this.#heading(
        name,
        namespaces.find((namespace) => namespace.name === name),
      );
      for (const declaration of declarations)
        if (declaration.namespace === name) this.#declaration(declaration);
      for (const service of services) if (service.namespace === name) this.#service(service);
      if (this.#empties.has(name)) this.#out.gap().add(`type ${this.#empties.get(name)} {}`);
    }
    return this.#out;
  }

  #heading(name: string, namespace: Namespace | undefined): void {
    const annotations = namespace ? namespaceAnnotations(namespace, this.#warn) : [];
    this.#out.gap();
    if (name !== "") {
      if (namespace) this.#lead("", namespace, annotations);
      this.#out.add(`namespace ${dotted(name)}`);
    } else if (namespace && (annotations.length > 0 || namespace.doc)) {
      this.#warn(
        namespace.at,
        "TypeMUX keeps a schema's own description and options on its namespace, and this has none.",
      );
    }
  }

  #declaration(declaration: Declaration): void {
    const name = this.#names.get(declaration) as string;
    this.#out.gap();
    this.#lead("", declaration, commonAnnotations(declaration, name));
    this.#out.add(`${declaration.kind} ${name} {`);
    const scope = new Names();
    if (declaration.kind === "type") for (const field of declaration.fields) this.#field(field, "  ", scope);
    if (declaration.kind === "enum") {
      for (const value of declaration.values) {
        const written = this.#claim(value, scope);
        const isNegative = (value.number ?? 0) < 0;
        if (isNegative)
          this.#warn(value.at, "TypeMUX has no negative enum numbers, so this value gets another.");
        const number = value.number === undefined || isNegative ? [] : [`= ${value.number}`];
        this.#lead("  ", value);
        this.#out.add(`  ${[written, ...number, ...commonAnnotations(value, written)].join(" ")}`);
      }
    }
    if (declaration.kind === "union") {
      for (const { type, at, doc } of declaration.members) {
        const member = this.#type(type, at);
        if (scope.has(member))
          this.#warn(at, "In TypeMUX this member is the same as another, so it is left out.");
        else this.#out.comment("  ///", doc).add(`  ${scope.claim(member)}`);
      }
    }
    this.#out.add("}");
  }

  #field(field: Field, indent: string, scope: Names, end = ""): void {
    const name = this.#claim(field, scope);
    let head = name;
    this.#lead(indent, field);
    if (field.arguments?.length) {
      const [inner, last] = [new Names(), field.arguments.at(-1)];
      this.#out.add(`${indent}${name}(`);
      for (const argument of field.arguments)
        this.#field(argument, `${indent}  `, inner, argument === last ? "" : ",");
      head = ")";
    }
    const type = this.#type(field.type, field.at) + (field.presence === "optional" ? "?" : "");
    const number = field.number === undefined ? [] : [`= ${field.number}`];
    const plain = withLiterals(field, { declarations: this.#declarations, names: this.#names }, this.#warn);
    this.#out.add(
      `${indent}${head}: ${[type, ...number, ...fieldAnnotations(plain, name, this.#warn)].join(" ")}${end}`,
    );
  }

  #service(service: Service): void {
    const name = this.#names.get(service) as string;
    this.#out.gap();
    this.#lead("", service, commonAnnotations(service, name));
    this.#out.add(`service ${name} {`);
    const scope = new Names();
    for (const method of service.methods) {
      const side = (type: TypeRef | undefined, streams?: boolean): string =>
        `(${streams ? "stream " : ""}${type ? this.#type(type, method.at) : this.#empty(method)})`;
      const written = this.#claim(method, scope);
      if (method !== service.methods[0]) this.#out.gap();
      this.#lead("  ", method);
      this.#out.add(
        `  rpc ${written}${side(method.input, method.streamsInput)} returns ${side(method.output, method.streamsOutput)}`,
      );
      for (const annotation of methodAnnotations(method, written, this.#warn))
        this.#out.add(`    ${annotation}`);
    }
    this.#out.add("}");
  }

  #empty({ at }: Element): string {
    this.#warn(at, "A TypeMUX method always takes and gives a type, so an empty one stands for nothing.");
    const name = this.#empties.get(this.#namespace) ?? this.#scopeOf(this.#namespace).claim("Empty");
    this.#empties.set(this.#namespace, name);
    return name;
  }

  #type(type: TypeRef, at: Element["at"]): string {
    return spell(plainType(type, at, this.#warn), (id) => {
      const declaration = this.#declarations.get(id) as Declaration;
      const { namespace } = declaration;
      const prefix = namespace === this.#namespace || namespace === "" ? "" : `${dotted(namespace)}.`;
      return prefix + this.#names.get(declaration);
    });
  }

  #lead(indent: string, element: Element, annotations: readonly string[] = []): void {
    this.#out.comment(`${indent}///`, element.doc);
    for (const protocol of protocols) this.#out.comment(`${indent}/// @${protocol}`, element[protocol]?.doc);
    for (const annotation of annotations) this.#out.add(indent + annotation);
  }

  #claim({ name }: Element, scope: Names): string {
    return scope.claim(identifier(name), `${identifier(name)}_`);
  }

  #scopeOf(namespace: string): Names {
    const scope = this.#scopes.get(namespace) ?? new Names([...scalars, "map", "stream"]);
    this.#scopes.set(namespace, scope);
    return scope;
  }
}

function dotted(namespace: string): string {
  return namespace.split(".").map(identifier).join(".");
}
