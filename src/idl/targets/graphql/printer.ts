import { capitalize } from "../../../model/words.ts";
import { claimName } from "../../declared-names.ts";
import { Lines } from "../../lines.ts";
import { argumentTypes, docFor, idOf, idsIn, partsOf, rootOperations } from "../../lookup.ts";
import type {
  Declaration,
  Element,
  Field,
  Method,
  ObjectType,
  Operation,
  Schema,
  Service,
  UnionType,
} from "../../model.ts";
import { Names, uncapitalize } from "../../names.ts";
import { operationOf } from "../../operations.ts";
import { banner, type Warn } from "../../target.ts";
import { addDoc, description } from "./descriptions.ts";
import { Directives } from "./directives.ts";
import { FieldPrinter } from "./fields.ts";
import { graphqlName, GraphqlTypes } from "./types.ts";
import { circleClosers, type Side, usageOf } from "./usage.ts";

const operations: readonly Operation[] = ["query", "mutation", "subscription"];
/** GraphQL has no type without a field, and no schema without a query. */
const placeholder = "  _empty: Boolean";

export class GraphqlPrinter {
  readonly #out = new Lines();
  readonly #schema: Schema;
  readonly #warn: Warn;
  readonly #roots: Map<ObjectType, Operation>;
  readonly #usage: Record<Side, Set<string>>;
  readonly #circleClosers: Set<Field>;
  readonly #types: GraphqlTypes;
  readonly #directives: Directives;
  readonly #fields: FieldPrinter;

  constructor(schema: Schema, warn: Warn) {
    this.#schema = schema;
    this.#warn = warn;
    this.#roots = rootOperations(schema);
    this.#usage = usageOf(schema, [...this.#roots.keys()]);
    this.#circleClosers = circleClosers(schema);
    this.#types = new GraphqlTypes(schema, this.#usage, this.#roots, warn);
    this.#directives = new Directives(warn);
    this.#fields = new FieldPrinter(this.#out, this.#types, this.#directives, warn);
  }

  print(): Lines {
    const { source, namespaces, declarations, services } = this.#schema;
    const served = new Set([
      ...this.#roots.values(),
      ...services.flatMap(({ methods }) => methods.map(operationOf)),
    ]);
    const isTaken = operations.some((operation) => this.#types.scope.has(capitalize(operation)));
    const roots = new Map(
      operations
        .filter((operation) => operation === "query" || served.has(operation))
        .map((operation) => [
          operation,
          this.#types.scope.claim(capitalize(operation), `${capitalize(operation)}Root`),
        ]),
    );
    for (const [type, operation] of this.#roots) this.#types.nameRoot(type, roots.get(operation) as string);
    for (const declaration of declarations) this.#declaration(declaration);
    for (const [operation, name] of roots) this.#root(operation, name);
    for (const { name, side, fields, at } of this.#types.helpers.values()) {
      this.#out
        .gap()
        .add(`${side === "input" ? "input" : "type"} ${name} {\n  ${fields.join("\n  ")}\n}`, at);
    }

    const head = new Lines().add(`# ${banner(source)}`).gap();
    const directives = [...new Set(namespaces.flatMap(({ graphql }) => graphql?.directives ?? []))];
    const onSchema = namespaces[0]
      ? this.#directives.on({ ...namespaces[0], graphql: { directives } }, "SCHEMA")
      : "";
    const doc = namespaces[0] && docFor(namespaces[0], "graphql");
    if (isTaken || onSchema || doc) {
      if (doc) head.add(description(doc, ""));
      head.add(
        `schema${onSchema} {\n${[...roots].map(([operation, name]) => `  ${operation}: ${name}\n`).join("")}}`,
        namespaces[0]?.at,
      );
    }
    for (const definition of this.#directives.definitions(() => this.#types.customScalar("JSON")))
      head.gap().add(definition);
    for (const name of this.#types.scalars.values()) head.gap().add(`scalar ${name}`);
    return head.gap().append(this.#out);
  }

  #declaration(declaration: Declaration): void {
    const id = idOf(declaration);
    if (declaration.kind === "enum") {
      this.#open(
        declaration,
        `enum ${this.#types.nameOf(id, "output")}${this.#directives.on(declaration, "ENUM")} {`,
      );
      for (const value of declaration.values) {
        addDoc(this.#out, "  ", value);
        this.#out.add(
          `  ${this.#types.memberName(value) ?? "_typename"}${this.#directives.on(value, "ENUM_VALUE")}`,
          value.at,
        );
      }
      this.#out.add("}", declaration.at);
      return;
    }
    for (const side of ["output", "input"] as const) {
      if (!this.#usage[side].has(id) || (side === "output" && this.#roots.has(declaration as ObjectType)))
        continue;
      if (declaration.kind === "union") this.#union(declaration, side);
      else if (side === "output" || declaration.fields.length > 0 || this.#isNested(id))
        this.#object(declaration, side);
    }
  }

  /** An empty type that is only ever a method's whole input needs no input type. */
  #isNested(id: string): boolean {
    const { declarations, services } = this.#schema;
    const wrapped = services.flatMap(({ methods }) =>
      methods.map(({ input }) => (input?.kind === "named" ? undefined : input)),
    );
    const sent = declarations.filter((type) => this.#usage.input.has(idOf(type))).flatMap(partsOf);
    return idsIn([...sent, ...wrapped, ...argumentTypes(this.#schema)]).includes(id);
  }

  #object(type: ObjectType, side: Side): void {
    const id = idOf(type);
    // A directive such as `@key` is about the output type, where there is one.
    const bare = <Item extends Element>(item: Item): Item =>
      side === "input" && this.#usage.output.has(id)
        ? { ...item, graphql: { ...item.graphql, directives: [] } }
        : item;
    const directives = this.#directives.on(bare(type), side === "input" ? "INPUT_OBJECT" : "OBJECT");
    this.#open(type, `${side === "input" ? "input" : "type"} ${this.#types.nameOf(id, side)}${directives} {`);
    const fields = type.fields.filter(
      (field) =>
        this.#types.memberName(field) &&
        !(side === "input" && field.arguments?.length) &&
        field.access !== (side === "input" ? "read" : "write"),
    );
    for (const field of fields) {
      const name = this.#types.memberName(field) as string;
      if (side === "output") {
        if (field.default !== undefined && !this.#usage.input.has(id))
          this.#warn(field.at, "GraphQL has defaults only for inputs, so this one is left out.");
        this.#fields.output(field, name);
      } else if (this.#circleClosers.has(field)) {
        this.#warn(field.at, "A GraphQL input cannot require itself, so this field is optional there.");
        this.#fields.input(bare({ ...field, presence: undefined }), name, "  ");
      } else this.#fields.input(bare(field), name, "  ");
    }
    if (fields.length === 0) this.#out.add(placeholder, type.at);
    this.#out.add("}", type.at);
  }

  #union(union: UnionType, side: Side): void {
    const name = this.#types.nameOf(idOf(union), side);
    this.#open(
      union,
      side === "input" ? `input ${name} @oneOf {` : `union ${name}${this.#directives.on(union, "UNION")} =`,
    );
    const scope = new Names();
    for (const { type, at } of union.members) {
      const [label, spelled] = [this.#types.label(type, at), this.#types.spell(type, side, at)];
      if (side === "input") this.#out.add(`  ${scope.claim(uncapitalize(label))}: ${spelled}`, at);
      else {
        // A union's members are object types.
        const isObject = type.kind === "named" && this.#types.declarations.get(type.id)?.kind === "type";
        const member = isObject
          ? spelled
          : this.#types.helper(`${label}Value`, { side, fields: [`value: ${spelled}!`], at });
        if (!scope.has(member)) this.#out.add(`  | ${scope.claim(member)}`, at);
      }
    }
    if (side === "input") this.#out.add("}", union.at);
  }

  #root(operation: Operation, name: string): void {
    const types = [...this.#roots].filter(([, own]) => own === operation).map(([type]) => type);
    const [first] = types;
    const scope = new Names();
    if (first) this.#open(first, `type ${name}${this.#directives.on(first, "OBJECT")} {`);
    else this.#out.gap().add(`type ${name} {`);
    const fields = types.flatMap((type) => type.fields).filter((field) => this.#types.memberName(field));
    for (const field of fields)
      this.#fields.output(
        field,
        claimName(scope, field, this.#types.memberName(field) as string, this.#warn),
      );
    const calls = this.#schema.services.flatMap((service) =>
      service.methods
        .filter((method) => operationOf(method) === operation)
        .map((method) => ({ service, method })),
    );
    for (const { service, method } of calls) this.#method(service, method, scope);
    if (fields.length + calls.length === 0) this.#out.add(placeholder);
    this.#out.add("}");
  }

  #method(service: Service, method: Method, scope: Names): void {
    const { at, input, output = { kind: "scalar", name: "bool" } } = method;
    const wish = method.graphql?.name ?? uncapitalize(graphqlName(method, this.#warn));
    const name = scope.claim(wish, uncapitalize(graphqlName(service, this.#warn)) + capitalize(wish));
    if (name !== wish)
      this.#warn(
        at,
        `The name \`${wish}\` is taken here, so this is called \`${name}\`.`,
        "typemux-name-clash",
      );
    if (method.streamsInput) this.#warn(at, "GraphQL has no stream of inputs, so this takes one.");
    if (method.streamsOutput && operationOf(method) !== "subscription")
      this.#warn(at, "In GraphQL only a subscription streams, so this gives one result.");
    if (service.graphql?.directives)
      this.#warn(service.at, "GraphQL has no services, so this one's directives are left out.");
    const declared = input?.kind === "named" ? this.#types.declarations.get(input.id) : undefined;
    const takesNothing = !input || (declared?.kind === "type" && declared.fields.length === 0);
    const given = takesNothing ? [] : [{ name: "input", at, type: input }];
    this.#fields.output(
      { ...method, deprecated: method.deprecated ?? service.deprecated, type: output, arguments: given },
      name,
    );
  }

  #open(element: Element, line: string): void {
    this.#out.gap();
    addDoc(this.#out, "", element);
    this.#out.add(line, element.at);
  }
}
