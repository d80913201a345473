import {
  type ASTNode,
  type ConstDirectiveNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  Kind,
  type NameNode,
  print,
  type StringValueNode,
  type TypeNode,
  valueFromASTUntyped,
} from "graphql";
import { graphql } from "../../formats/graphql/index.ts";
import { positionOf } from "../../formats/graphql/read/documents.ts";
import { loadSchema } from "../../formats/graphql/read/load.ts";
import {
  referencesOf,
  type Schema as GraphqlSchema,
  type SchemaType,
} from "../../formats/graphql/read/schema.ts";
import { closure, rootOperations } from "../../idl/lookup.ts";
import type { Declaration, Element, Field, Scalar, Schema, TypeRef } from "../../idl/model.ts";
import { Names } from "../../idl/names.ts";
import type { Warn } from "../../idl/target.ts";
import { StewardError } from "../../model/errors.ts";
import { capitalize } from "../../model/words.ts";
import { folderOf } from "../../workspace/paths.ts";
import type { SourceRequest } from "../source.ts";
import { roundTripWarn } from "./reading.ts";

const builtIn = new Map<string, Scalar>([
  ["String", "string"],
  ["Int", "int32"],
  ["Float", "float64"],
  ["Boolean", "bool"],
]);

/** What custom scalars usually stand for. Any other is a string. */
const customScalars: [RegExp, Scalar][] = [
  [/^(ISO8601)?(Date)?Time(stamp)?$/i, "timestamp"],
  [/^(JSON(Object)?|Any|Map|Object)$/i, "any"],
  [/^(Long|Int64)$/i, "int64"],
];

export async function readGraphql(request: SourceRequest): Promise<Schema> {
  const { tree, path } = request;
  const isFile = (await tree.kindOf(path)) === "file";
  const candidates = isFile ? [path] : (await tree.files(path)).filter(graphql.claims);
  const folder = isFile ? folderOf(path) : path;
  const sources = await graphql.discover({
    tree,
    candidates,
    declared: new Set(isFile ? [path] : []),
    folder,
  });
  const [source, other] = sources;
  if (!source || other) {
    const found = sources.map((it) => it.path).join(", ");
    const cause = source ? `It holds several GraphQL schemas (${found})` : "It holds no GraphQL schema";
    throw new StewardError(`${cause}. Name one schema's file or folder.`, { file: path || "." });
  }
  return new Importer(await loadSchema(source), request).schema(path, source.files[0] ?? path);
}

interface Named {
  name: NameNode;
  description?: StringValueNode;
  directives?: readonly ConstDirectiveNode[];
}

class Importer {
  readonly #source: GraphqlSchema;
  readonly #warn: Warn;
  readonly #lose: Warn;
  /** The model knows the roots by their usual names, so only they may have those. */
  readonly #names = new Map<string, string>();
  readonly #mentioned: Set<string>;

  constructor(source: GraphqlSchema, request: SourceRequest) {
    this.#source = source;
    this.#warn = request.warn;
    this.#lose = roundTripWarn(request, "graphql");
    const types = [...source.types.values()];
    const namesIn = (type?: SchemaType): string[] =>
      type ? referencesOf(type).map(({ name }) => name.value) : [];
    const outputs = types.filter(({ kind }) => kind !== "input type");
    this.#mentioned = closure(outputs.flatMap(namesIn), (name) => namesIn(source.types.get(name)));
    const usual = ["Query", "Mutation", "Subscription"];
    const scope = new Names([...usual, ...source.types.keys()]);
    for (const { name } of types)
      this.#names.set(name, usual.includes(name) ? scope.claim(`${name}Type`) : name);
    for (const [operation, { type }] of source.roots) this.#names.set(type, capitalize(operation));
  }

  schema(source: string, file: string): Schema {
    const { types, definitions, directives, roots } = this.#source;
    for (const node of directives.values())
      this.#lose(positionOf(node), "A directive's definition is not kept: one is made anew from its uses.");
    const heads = definitions.flatMap((node) =>
      node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION ? [node] : [],
    );
    const uses = heads.flatMap((node) => node.directives ?? []).map(print);
    const namespace = {
      name: "",
      at: heads[0] ? positionOf(heads[0]) : { file, line: 1 },
      doc: heads.find((node) => node.kind === Kind.SCHEMA_DEFINITION)?.description?.value,
      graphql: uses.length > 0 ? { directives: uses } : undefined,
    };
    const declarations = [...types.values()].flatMap((type) => this.#declaration(type) ?? []);
    const schema = { source, namespaces: [namespace], declarations, services: [] };
    const served = new Set(rootOperations(schema).values());
    for (const [operation, { type, node }] of roots) {
      if (![...served].some((it) => it === operation))
        this.#warn(positionOf(node), "This root type is also a field's type, so it is taken for data.");
      else if (type !== capitalize(operation))
        this.#lose(
          positionOf(node),
          "A root type is called Query, Mutation or Subscription, so this is renamed.",
        );
    }
    return schema;
  }

  #declaration(type: SchemaType): Declaration | undefined {
    const { kind, name: own } = type;
    const element = this.#element({ ...type.node, directives: type.directives });
    const { at } = element;
    const name = this.#names.get(own) as string;
    const isRenamed = name !== own && !this.#source.isRoot(own);
    const base = {
      ...element,
      name,
      namespace: "",
      ...(isRenamed && { graphql: { ...element.graphql, name: own } }),
    };
    const isUnused = !this.#mentioned.has(own);
    if (kind === "scalar") {
      if (isUnused || element.doc || element.graphql)
        this.#lose(at, "A scalar is kept only by its name, where a field uses it.");
      return undefined;
    }
    if (kind === "enum") return { ...base, kind, values: type.values.map((value) => this.#element(value)) };
    if (kind === "union") {
      return {
        ...base,
        kind,
        members: type.members.map((node) => ({ type: this.#type(node), at: positionOf(node) })),
      };
    }
    if (kind === "interface")
      this.#warn(at, "An interface becomes a type with its fields, which no other implements.");
    if (type.interfaces.length > 0) this.#lose(at, "Which interfaces a type implements is left out.");
    if (kind === "input type" && isUnused)
      this.#lose(at, "An input type that no argument leads to becomes an output type.");
    return {
      ...base,
      kind: "type",
      fields: [...type.fields, ...type.inputFields].map((node) => this.#field(node)),
    };
  }

  #field(node: FieldDefinitionNode | InputValueDefinitionNode): Field {
    const given = node.kind === Kind.FIELD_DEFINITION ? node.arguments : undefined;
    const usual = node.kind === Kind.INPUT_VALUE_DEFINITION ? node.defaultValue : undefined;
    const [type, value] = [this.#type(node.type), usual && valueFromASTUntyped(usual)];
    return {
      ...this.#element(node),
      type,
      presence: node.type.kind === Kind.NON_NULL_TYPE ? "required" : undefined,
      // GraphQL takes one value for a list of it.
      default: type.kind === "list" && value !== undefined && value !== null ? [value].flat() : value,
      arguments: given?.length ? given.map((argument) => this.#field(argument)) : undefined,
    };
  }

  #type(node: TypeNode): TypeRef {
    if (node.kind === Kind.NON_NULL_TYPE) return this.#type(node.type);
    if (node.kind === Kind.LIST_TYPE)
      return {
        kind: "list",
        item: this.#type(node.type),
        itemsRequired: node.type.kind === Kind.NON_NULL_TYPE,
      };
    const { value } = node.name;
    const [known, declared] = [builtIn.get(value), this.#source.types.get(value)];
    if (known) return { kind: "scalar", name: known };
    if (declared && declared.kind !== "scalar")
      return { kind: "named", id: this.#names.get(value) as string };
    const [, name = "string"] = customScalars.find(([pattern]) => pattern.test(value)) ?? [];
    return { kind: "scalar", name, native: { graphql: value } };
  }

  #element(node: Named): Element {
    const isDeprecation = ({ name }: ConstDirectiveNode): boolean => name.value === "deprecated";
    const deprecation = node.directives?.find(isDeprecation);
    const reason = deprecation?.arguments?.find(({ name }) => name.value === "reason")?.value;
    const directives = (node.directives ?? []).filter((use) => !isDeprecation(use)).map(print);
    return {
      name: node.name.value,
      at: positionOf(node as ASTNode),
      doc: node.description?.value,
      deprecated: deprecation && { reason: reason?.kind === Kind.STRING ? reason.value : undefined },
      graphql: directives.length > 0 ? { directives } : undefined,
    };
  }
}
