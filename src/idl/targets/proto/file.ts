import { claimName } from "../../declared-names.ts";
import { Lines } from "../../lines.ts";
import { docFor, nameFor } from "../../lookup.ts";
import type { Declaration, Element, Field, ObjectType, Service, UnionType } from "../../model.ts";
import { identifier, Names, snakeCase } from "../../names.ts";
import { described } from "../../descriptions.ts";
import { banner, type TargetContext, type TracedFile } from "../../target.ts";
import { printEnumBody } from "./enums.ts";
import { nameFields } from "./field-names.ts";
import { numbersOf } from "./numbers.ts";
import { bracketed, type OptionScope, optionsOf, quoted } from "./options.ts";
import type { Package } from "./package.ts";
import { ProtoTypes, scalarName } from "./types.ts";
import { validateOptions } from "./validate.ts";

export class ProtoFile {
  readonly #out = new Lines();
  readonly #home: Package;
  readonly #types: ProtoTypes;
  readonly #context: TargetContext;

  constructor(home: Package, packages: readonly Package[], context: TargetContext) {
    this.#home = home;
    this.#types = new ProtoTypes(home, packages, context.warn);
    this.#context = context;
  }

  print(source: string): TracedFile {
    const { name, path, parts } = this.#home;
    for (const declaration of parts.declarations) this.#declaration(declaration);
    for (const service of parts.services) this.#service(service);
    for (const { name: wrapper, type, at } of this.#types.wrappers.values()) {
      const field = type.kind === "list" || type.kind === "map" ? "values" : "value";
      this.#out.gap().add(`message ${wrapper} {\n  ${this.#types.ofField(type, at)} ${field} = 1;\n}`, at);
    }
    const [namespace] = parts.namespaces;
    const head = new Lines()
      .add(`// ${banner(source)}`)
      .gap()
      .add('syntax = "proto3";')
      .gap();
    head
      .comment("//", namespace && docFor(namespace, "proto"))
      .add(`package ${name};`, namespace?.at)
      .gap();
    for (const file of [...this.#types.imports].sort()) head.add(`import ${quoted(file)};`);
    head.gap();
    if (namespace) {
      const options = Object.assign(
        {},
        ...parts.namespaces.map(({ proto }) => proto?.options).reverse(),
      ) as Record<string, string>;
      for (const option of optionsOf({ ...namespace, proto: { options } }, "file", this.#context.warn))
        head.add(`option ${option};`, namespace.at);
    }
    return head.gap().append(this.#out).file(path);
  }

  #open(element: Declaration | Service, keyword: OptionScope): void {
    this.#out.gap();
    this.#doc("", element);
    this.#out.add(`${keyword} ${this.#home.nameOf(element)} {`, element.at);
    for (const option of optionsOf(element, keyword, this.#context.warn))
      this.#out.add(`  option ${option};`, element.at);
  }

  #declaration(declaration: Declaration): void {
    this.#open(declaration, declaration.kind === "enum" ? "enum" : "message");
    if (declaration.kind === "enum") printEnumBody(this.#out, declaration, this.#home, this.#context.warn);
    else this.#fields(declaration.kind === "type" ? declaration : this.#asMessage(declaration));
    this.#out.add("}", declaration.at);
  }

  #asMessage({ members }: UnionType): Pick<ObjectType, "fields"> {
    return {
      fields: members.map((member) => ({
        ...member,
        name: snakeCase(this.#types.label(member.type)),
        oneof: "value",
      })),
    };
  }

  #fields({ fields }: Pick<ObjectType, "fields">): void {
    const numbers = numbersOf(fields);
    const { scope, named } = nameFields(fields, this.#context.warn);
    const rows = named.map((row, index) => ({ ...row, number: numbers[index] }));
    const printed = new Set<string>();
    for (const row of rows) {
      const { oneof, at } = row.field;
      if (oneof === undefined) this.#field(row.field, `${row.name} = ${row.number}`);
      if (oneof === undefined || printed.has(oneof)) continue;
      printed.add(oneof);
      this.#out.add(`  oneof ${scope.claim(identifier(oneof))} {`, at);
      for (const { field, name, number } of rows)
        if (field.oneof === oneof) this.#field(field, `${name} = ${number}`);
      this.#out.add("  }", at);
    }
  }

  #field(field: Field, nameAndNumber: string): void {
    const { warn } = this.#context;
    const { type, at, oneof, presence } = field;
    const isSingle = type.kind === "scalar" || type.kind === "named";
    const label = isSingle && oneof === undefined && presence === "optional" ? "optional " : "";
    const spelled = oneof === undefined ? this.#types.ofField(type, at) : this.#types.single(type, at);
    const isPackable =
      type.kind === "list" &&
      oneof === undefined &&
      !this.#types.isMessage(type.item) &&
      type.item.kind !== "list" &&
      type.item.kind !== "map" &&
      !/ (string|bytes)$/.test(spelled);
    const options = [
      ...optionsOf(field, "field", warn, isPackable ? ["packed"] : []),
      ...this.#constraints(field),
    ];
    if (field.default !== undefined) warn(at, "proto3 has no default values, so this one is left out.");
    const indent = oneof === undefined ? "  " : "    ";
    this.#doc(indent, field);
    this.#out.add(`${indent}${label}${spelled} ${nameAndNumber}${bracketed(options)};`, at);
  }

  #constraints(field: Field): string[] {
    const { warn, options } = this.#context;
    if (!options.bufValidate) {
      if (field.presence === "required")
        warn(field.at, "proto3 has no required fields, so this is a field like any other.");
      if (field.constraints) warn(field.at, "proto3 has no constraints on values, so these are left out.");
      return [];
    }
    const item = field.type.kind === "list" ? field.type.item : field.type;
    const isWrapped = item !== field.type && (item.kind === "list" || item.kind === "map");
    const rules = validateOptions(
      field,
      isWrapped || this.#types.isMessage(item) ? "message" : item.kind === "scalar" ? scalarName(item) : "",
      warn,
    );
    if (rules.length > 0) this.#types.imports.add("buf/validate/validate.proto");
    return rules;
  }

  #service(service: Service): void {
    const { warn } = this.#context;
    const scope = new Names();
    const names = service.methods.map((method) =>
      claimName(scope, method, identifier(nameFor(method, "proto")), warn),
    );
    this.#open(service, "service");
    service.methods.forEach((method, index) => {
      const [input, output] = [method.input, method.output].map((type) =>
        this.#types.message(type, method.at, (name) => scope.has(name)),
      );
      const options = optionsOf(method, "method", warn).map((option) => `    option ${option};\n`);
      const stream = (is?: boolean): string => (is ? "stream " : "");
      const signature = `${names[index]}(${stream(method.streamsInput)}${input}) returns (${stream(method.streamsOutput)}${output})`;
      this.#doc("  ", method);
      this.#out.add(
        `  rpc ${signature}${options.length > 0 ? ` {\n${options.join("")}  }` : ";"}`,
        method.at,
      );
    });
    this.#out.add("}", service.at);
  }

  #doc(indent: string, element: Element): void {
    this.#out.comment(`${indent}//`, described(docFor(element, "proto"), element), element.at);
  }
}
