import type { ParsedDocument } from "../../workspace/document.ts";

export const primitives = ["null", "boolean", "int", "long", "float", "double", "bytes", "string"] as const;
type PrimitiveKind = (typeof primitives)[number];

/** Where something is written. It becomes a line only for output. */
export interface Spot {
  document: ParsedDocument;
  pointer: string;
}

interface Named {
  /** With its namespace. */
  name: string;
  aliases: string[];
  at: Spot;
}

interface Primitive {
  kind: PrimitiveKind;
  /** A valid logical type, with its parameters: `date`, `decimal(9,2)`. */
  logical?: string;
}

export interface Field {
  name: string;
  aliases: string[];
  type: AvroType;
  /** Undefined where it has none: `null` is a default like any other. */
  default: unknown;
  at: Spot;
}

export interface RecordType extends Named {
  kind: "record";
  fields: Field[];
}

export interface EnumType extends Named {
  kind: "enum";
  symbols: string[];
  default?: string;
}

interface FixedType extends Named {
  kind: "fixed";
  size: number;
  logical?: string;
}

export type NamedType = RecordType | EnumType | FixedType;

/** References are resolved, so a recursive schema is a cyclic graph. */
export type AvroType =
  | Primitive
  | NamedType
  | { kind: "array" | "map"; items: AvroType }
  | { kind: "union"; branches: AvroType[] };

/** What a schema file holds, or one of a protocol's `types`. */
export interface TopType {
  type: AvroType;
  at: Spot;
}

export interface Message {
  protocol: string;
  name: string;
  /** The parameters, which resolve as a record's fields do. */
  request: RecordType;
  response: AvroType;
  errors: AvroType;
  oneWay: boolean;
  at: Spot;
}

export interface Contract {
  /** The API's own first file: where a change that has no better place is shown. */
  at: Spot;
  tops: TopType[];
  messages: Message[];
}

export function isPrimitive(name: string): name is PrimitiveKind {
  return primitives.some((primitive) => primitive === name);
}

export function isNamed(type: AvroType): type is NamedType {
  return "name" in type;
}

export function shortName(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** What tells a union's branches apart, and names one in Avro's JSON encoding. */
export function branchName(type: AvroType): string {
  return isNamed(type) ? type.name : type.kind;
}

export function branchesOf(type: AvroType): AvroType[] {
  return type.kind === "union" ? type.branches : [type];
}

export function partsOf(type: AvroType): AvroType[] {
  if (type.kind === "record") return type.fields.map((field) => field.type);
  if (type.kind === "union") return type.branches;
  return "items" in type ? [type.items] : [];
}

/** These types and all that they hold, at any depth. */
export function typesWithin(types: readonly AvroType[]): Set<AvroType> {
  const found = new Set(types);
  for (const type of found) for (const part of partsOf(type)) found.add(part);
  return found;
}

export function messageTypes({ request, response, errors }: Message): AvroType[] {
  return [request, response, errors];
}

export function describeType(type: AvroType): string {
  if (isNamed(type)) return shortName(type.name);
  if (type.kind === "union") return type.branches.map(describeType).join(" | ");
  return "items" in type ? `${type.kind}<${describeType(type.items)}>` : type.kind;
}

export function below({ document, pointer }: Spot, ...keys: (string | number)[]): Spot {
  return { document, pointer: [pointer, ...keys].join("/") };
}

export function positionOf({ document, pointer }: Spot): { file: string; line: number } {
  return { file: document.file, line: document.lineOf(pointer) };
}
