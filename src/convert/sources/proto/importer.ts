import type { AnyDesc, DescEnum, DescField, DescFile, DescMessage, DescMethod } from "@bufbuild/protobuf";
import { Edition, FeatureSet_FieldPresence } from "@bufbuild/protobuf/wkt";
import type {
  Declaration,
  Element,
  Field,
  Method,
  Namespace,
  Operation,
  Schema,
  TypeRef,
} from "../../../idl/model.ts";
import { identifier, Names } from "../../../idl/names.ts";
import type { Warn } from "../../../idl/target.ts";
import { isObject, type JsonObject, nonEmptyText } from "../../../model/json.ts";
import type { SourceRequest } from "../../source.ts";
import { roundTripWarn } from "../reading.ts";
import type { Descriptors } from "./descriptors.ts";
import { bindingsOf, type HttpRule } from "./http.ts";
import { isWrapper, scalarOf, wellKnown } from "./scalars.ts";

type Type = DescMessage | DescEnum;
const httpOption = "google.api.http";

export class ProtoImporter {
  readonly #descriptors: Descriptors;
  readonly #request: SourceRequest;
  readonly #lose: Warn;
  /** The types to declare, which grow as fields mention more, each with its name in the model. */
  readonly #names = new Map<Type, string>();
  readonly #ids = new Names();

  constructor(descriptors: Descriptors, request: SourceRequest) {
    this.#descriptors = descriptors;
    this.#request = request;
    this.#lose = roundTripWarn(request, "proto");
  }

  schema(files: readonly DescFile[]): Schema {
    const all = files.flatMap((file) => withNested([...file.messages, ...file.enums]));
    // A type at the top keeps its name, whatever a nested one would like to be called.
    for (const type of all.toSorted((a, b) => Number(!!a.parent) - Number(!!b.parent))) this.#refer(type);
    const found = files.flatMap((file) => file.services);
    const hasRules = found.some(({ methods }) =>
      methods.some((it) => httpOption in this.#descriptors.optionsOf(it).custom),
    );
    const services = found.map((service) => ({
      ...this.#element(service),
      namespace: service.file.proto.package,
      methods: service.methods.map((method) => this.#method(method, hasRules)),
    }));
    const declarations: Declaration[] = [];
    for (const [type, name] of this.#names) declarations.push(this.#declaration(type, name, files));
    const namespaces = new Map<string, Namespace>();
    for (const file of new Set([...files, ...[...this.#names.keys()].map((type) => type.file)])) {
      const [namespace, first] = [this.#namespace(file, files), namespaces.get(file.proto.package)];
      if (first) this.#lose(namespace.at, "A package's files become one, with the options of the first.");
      else namespaces.set(namespace.name, namespace);
    }
    const version = /(?:^|\.)(v\d\w*)$/.exec(files[0]?.proto.package ?? "")?.[1];
    return {
      source: this.#request.path,
      version,
      namespaces: [...namespaces.values()],
      declarations,
      services,
    };
  }

  #namespace(file: DescFile, own: readonly DescFile[]): Namespace {
    const element = this.#element(file);
    if (file.edition !== Edition.EDITION_PROTO3)
      this.#lose(element.at, "The file becomes proto3, whose rules differ.");
    if (own.includes(file)) this.#dropExtensions(file.extensions);
    return { ...element, name: file.proto.package };
  }

  #declaration(type: Type, name: string, own: readonly DescFile[]): Declaration {
    const base = { ...this.#element(type), name, namespace: type.file.proto.package };
    const { at } = base;
    if (type.parent)
      this.#lose(at, "A nested type moves to the top of its package, with its parent's name before its own.");
    if (!own.includes(type.file)) this.#lose(at, "An imported type is copied in, where it is used.");
    if (type.proto.reservedRange.length + type.proto.reservedName.length > 0)
      this.#lose(at, "Reserved numbers and names are left out.");
    if (type.kind === "enum")
      return {
        ...base,
        kind: "enum",
        values: type.values.map((it) => ({ ...this.#element(it), number: it.number })),
      };
    if (type.proto.extensionRange.length > 0) this.#lose(at, "A message's extension ranges are left out.");
    this.#dropExtensions(type.nestedExtensions);
    return { ...base, kind: "type", fields: type.fields.map((field) => this.#field(field)) };
  }

  #dropExtensions(extensions: readonly AnyDesc[]): void {
    for (const it of extensions)
      this.#request.warn(this.#descriptors.placeOf(it), "An extension is left out.");
  }

  #field(field: DescField): Field {
    const { custom } = this.#descriptors.optionsOf(field);
    const behaviors = [custom["google.api.field_behavior"]].flat();
    const asked = graphqlOption(custom);
    const element = this.#element(field);
    if (Object.keys(custom).some((name) => name.includes("validate")))
      this.#request.warn(element.at, "Validation rules are left out.");
    const isRequired =
      behaviors.includes("REQUIRED") ||
      asked.required === true ||
      field.presence === FeatureSet_FieldPresence.LEGACY_REQUIRED;
    const tellsAbsence =
      field.presence === FeatureSet_FieldPresence.EXPLICIT &&
      (field.proto.proto3Optional || (field.fieldKind !== "message" && !field.oneof));
    if (isRequired && tellsAbsence) this.#lose(element.at, "A required field loses its `optional` label.");
    const access = behaviors.includes("OUTPUT_ONLY")
      ? "read"
      : behaviors.includes("INPUT_ONLY")
        ? "write"
        : undefined;
    const graphqlName = identifier(nonEmptyText(asked.name) ?? field.jsonName);
    const nullable = (field.fieldKind === "message" && isWrapper(field.message.typeName)) || undefined;
    const jsonName = field.jsonName === field.name ? undefined : field.jsonName;
    return {
      ...element,
      type: this.#typeOf(field),
      number: field.number,
      presence: isRequired && !field.oneof ? "required" : tellsAbsence ? "optional" : undefined,
      default: defaultOf(field),
      oneof: field.oneof?.name,
      access,
      json: jsonName || nullable ? { name: jsonName, nullable } : undefined,
      graphql: graphqlName === field.name ? undefined : { name: graphqlName },
      excludedFrom: asked.ignore === true ? ["graphql"] : undefined,
    };
  }

  #typeOf(field: DescField): TypeRef {
    const item =
      field.scalar === undefined
        ? this.#refer((field.message ?? field.enum) as Type)
        : scalarOf(field.scalar);
    if (field.fieldKind === "list") return { kind: "list", item };
    return field.fieldKind === "map" ? { kind: "map", key: scalarOf(field.mapKey), value: item } : item;
  }

  #refer(type: Type): TypeRef {
    const known = wellKnown(type.typeName);
    if (known) return known;
    const prefix = type.file.proto.package && `${type.file.proto.package}.`;
    if (!this.#names.has(type)) {
      const nested = type.typeName.slice(prefix.length);
      // In the model, a type of such a name holds operations.
      const wish = nested.replace(/^(Query|Mutation|Subscription)$/, "$1Message");
      const id = this.#ids.claim(prefix + wish.replaceAll(".", ""), prefix + wish.replaceAll(".", "_"));
      this.#names.set(type, id.slice(prefix.length));
    }
    return { kind: "named", id: prefix + this.#names.get(type) };
  }

  /** Where no method has a rule, all get the route that gRPC gateways give a method without one. */
  #method(method: DescMethod, hasRules: boolean): Method {
    const element = this.#element(method);
    const { builtIn, custom } = this.#descriptors.optionsOf(method);
    const rule = (custom[httpOption] ?? {}) as HttpRule;
    const stated = bindingsOf(rule, (message) => this.#request.warn(element.at, message));
    const unbound = { verb: "POST", path: `/${method.parent.typeName}/${method.name}`, body: "*" };
    const side = (type: DescMessage): TypeRef | undefined =>
      type.typeName === "google.protobuf.Empty" ? undefined : this.#refer(type);
    const { clientStreaming: streamsInput, serverStreaming: streamsOutput } = method.proto;
    const own = graphqlOption(custom);
    const { type, ignore } = graphqlOption(this.#descriptors.optionsOf(method.parent).custom);
    const asked = {
      ignore,
      ...own,
      name: own.name,
      type: own.type && own.type !== "DEFAULT" ? own.type : type,
    };
    const byOption = /^(query|mutation|subscription)$/.exec(String(asked.type).toLowerCase())?.[0] as
      Operation | undefined;
    const byVerb = stated[0] && (stated[0].verb === "GET" ? "query" : "mutation");
    const isSafe = builtIn.idempotency_level === "NO_SIDE_EFFECTS";
    return {
      ...element,
      input: side(method.input),
      output: side(method.output),
      streamsInput,
      streamsOutput,
      excludedFrom: asked.ignore === true ? ["graphql"] : undefined,
      http: hasRules ? stated : [unbound],
      operation: byOption ?? (streamsOutput ? "subscription" : (byVerb ?? (isSafe ? "query" : undefined))),
      graphql: nonEmptyText(asked.name) ? { name: nonEmptyText(asked.name) } : undefined,
    };
  }

  #element(element: AnyDesc): Element {
    const at = this.#descriptors.placeOf(element);
    const { builtIn, custom } = this.#descriptors.optionsOf(element);
    const { deprecated, ...options } = builtIn;
    for (const name of Object.keys(custom))
      this.#lose(at, `Generated protobuf does not have the option \`(${name})\`.`);
    delete options.features;
    const keepsName =
      (element.kind === "message" || element.kind === "enum") &&
      !element.parent &&
      this.#names.get(element) !== element.name;
    const name = keepsName ? element.name : undefined;
    return {
      name: element.name,
      at,
      doc: this.#descriptors.docOf(element),
      deprecated: deprecated === "true" ? {} : undefined,
      proto: name || Object.keys(options).length > 0 ? { name, options } : undefined,
      openapi: name === undefined ? undefined : { name },
    };
  }
}

function withNested(types: readonly Type[]): Type[] {
  return types.flatMap((type) => [
    type,
    ...(type.kind === "message" ? withNested([...type.nestedMessages, ...type.nestedEnums]) : []),
  ]);
}

/** The option of a GraphQL plugin, such as `danielvladco.protobuf.graphql.rpc` or `graphql.schema`. */
function graphqlOption(custom: JsonObject): JsonObject {
  const [, value] = Object.entries(custom).find(([name]) => /(^|\.)(graphql|gql)\./.test(name)) ?? [];
  return isObject(value) ? value : {};
}

function defaultOf(field: DescField): unknown {
  const { defaultValue } = field.proto;
  if (defaultValue === "" || field.fieldKind !== "scalar") return defaultValue || undefined;
  const value = field.getDefaultValue();
  if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
  return typeof value === "number" && !Number.isFinite(value) ? undefined : value;
}
