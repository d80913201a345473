// The one intermediate model: every source is read into it, and every target is written from it.

export const protocols = ["graphql", "proto", "openapi"] as const;
export type Protocol = (typeof protocols)[number];

/** What a field can be kept from. JSON Schema goes with `openapi`. */
export type Audience = Protocol | "go";

export const scalars = [
  "string",
  "bool",
  "bytes",
  "timestamp",
  "float32",
  "float64",
  "int32",
  "int64",
  "uint8",
  "uint16",
  "uint32",
  "uint64",
] as const;
/** `any` is any JSON value. TypeMUX has no word for it. */
export type Scalar = (typeof scalars)[number] | "any";

export interface Place {
  file: string;
  line: number;
  column?: number;
}

export interface ScalarRef {
  kind: "scalar";
  name: Scalar;
  /** What a protocol writes in place of its usual type: `sint32`, `ID`, or `{ type: "string", format: "int64" }`. */
  native?: { proto?: string; graphql?: string; openapi?: Record<string, unknown> };
}

export type TypeRef =
  | ScalarRef
  /** `id` is a declaration's namespace and name, joined by a dot. */
  | { kind: "named"; id: string }
  | { kind: "list"; item: TypeRef; itemsRequired?: boolean }
  | { kind: "map"; key: ScalarRef; value: TypeRef };

/** What anything with a name can carry. `doc` under a protocol replaces the general one there. */
export interface Element {
  name: string;
  at: Place;
  doc?: string;
  since?: string;
  deprecated?: { reason?: string; since?: string; removed?: string };
  /** `options` holds protobuf's own text for each value, by the option's name. */
  proto?: { name?: string; doc?: string; options?: Record<string, string> };
  /** `directives` are as GraphQL writes them: `@key(fields: "id")`. */
  graphql?: { name?: string; doc?: string; directives?: string[] };
  openapi?: { name?: string; doc?: string; extensions?: Record<string, unknown> };
}

/** Named as in JSON Schema. On a list, all but the three about items apply to each item. */
export interface Constraints {
  format?: string;
  pattern?: string;
  minLength?: number;
  maxLength?: number;
  minimum?: number | bigint;
  maximum?: number | bigint;
  exclusiveMinimum?: number | bigint;
  exclusiveMaximum?: number | bigint;
  multipleOf?: number;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  enum?: unknown[];
}

export interface Field extends Element {
  type: TypeRef;
  /** Neither is set on a plain field. `optional` asks protobuf and Go to tell absent from zero. */
  presence?: "required" | "optional";
  /** Its protobuf number, where the source states one. */
  number?: number;
  /** As JSON, of the field's type. An enum's is the value's name. */
  default?: unknown;
  constraints?: Constraints;
  arguments?: Field[];
  excludedFrom?: Audience[];
  json?: { name?: string; nullable?: boolean; omitEmpty?: boolean };
  /** Only servers send it, or only clients do. */
  access?: "read" | "write";
  /** Of the fields that share this name, at most one is set. */
  oneof?: string;
}

interface Declared extends Element {
  /** "" where there is none. */
  namespace: string;
}

/** One named `Query`, `Mutation` or `Subscription` holds operations: see `rootOperations`. */
export interface ObjectType extends Declared {
  kind: "type";
  fields: Field[];
}

interface EnumValue extends Element {
  number?: number;
}

export interface EnumType extends Declared {
  kind: "enum";
  values: EnumValue[];
}

export interface UnionType extends Declared {
  kind: "union";
  members: { type: TypeRef; at: Place; doc?: string }[];
}

export type Declaration = ObjectType | EnumType | UnionType;

export interface HttpBinding {
  /** In capitals. Without it, the method's name decides. */
  verb?: string;
  /** Its variables, such as `{id}` or `{book.id}`, name fields of the input. */
  path?: string;
  /**
   * As in `google.api.http`: a field's name, "*" for all that the path leaves, "" for none; the other fields
   * are query parameters. Without it, POST, PUT and PATCH carry the whole input.
   */
  body?: string;
  isBodyOptional?: boolean;
  /** The one field of the output that is the response. */
  responseBody?: string;
  /** For each variable that is only a segment of a field's value, that field: `name` is `shelves/{shelvesId}`. */
  parts?: Record<string, string>;
  /** It follows `google.api.http`, by which a list of objects cannot be in the query. */
  isTranscoded?: boolean;
}

export type Operation = "query" | "mutation" | "subscription";

export interface Method extends Element {
  /** Absent where it takes, or gives, nothing. */
  input?: TypeRef;
  output?: TypeRef;
  streamsInput?: boolean;
  streamsOutput?: boolean;
  /** The main binding first. Absent, it has a default one; empty, it is not served over HTTP. */
  http?: HttpBinding[];
  successCodes?: number[];
  errorCodes?: number[];
  excludedFrom?: Audience[];
  /** Without it, a stream or the method's name decides. */
  operation?: Operation;
}

export interface Service extends Declared {
  methods: Method[];
}

export interface Namespace extends Element {
  goPackage?: string;
  /** OpenAPI's `info`. */
  info?: Record<string, unknown>;
}

export interface Schema {
  /** The file or folder that it was read from. */
  source: string;
  version?: string;
  /** Each that a declaration or service is in, the source's own first. */
  namespaces: Namespace[];
  declarations: Declaration[];
  services: Service[];
}
