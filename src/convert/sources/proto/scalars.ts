import { ScalarType } from "@bufbuild/protobuf";
import type { Scalar, ScalarRef } from "../../../idl/model.ts";

const names: Record<ScalarType, Scalar> = {
  [ScalarType.DOUBLE]: "float64",
  [ScalarType.FLOAT]: "float32",
  [ScalarType.INT64]: "int64",
  [ScalarType.UINT64]: "uint64",
  [ScalarType.INT32]: "int32",
  [ScalarType.FIXED64]: "uint64",
  [ScalarType.FIXED32]: "uint32",
  [ScalarType.BOOL]: "bool",
  [ScalarType.STRING]: "string",
  [ScalarType.BYTES]: "bytes",
  [ScalarType.UINT32]: "uint32",
  [ScalarType.SFIXED32]: "int32",
  [ScalarType.SFIXED64]: "int64",
  [ScalarType.SINT32]: "int32",
  [ScalarType.SINT64]: "int64",
};

/** A scalar with what the proto3 JSON mapping makes of it: a 64-bit integer is a string there. */
export function scalarOf(type: ScalarType): ScalarRef {
  const [name, word] = [names[type], ScalarType[type].toLowerCase()];
  const native = {
    ...(/^s|fixed/.test(word) && name !== "string" && { proto: word }),
    ...(/int64$/.test(name) && {
      graphql: name === "int64" ? "Int64" : "UInt64",
      openapi: { type: "string", format: name },
    }),
  };
  return { kind: "scalar", name, ...(Object.keys(native).length > 0 && { native }) };
}

const wrapped = new Map(
  Object.entries({
    DoubleValue: ScalarType.DOUBLE,
    FloatValue: ScalarType.FLOAT,
    Int64Value: ScalarType.INT64,
    UInt64Value: ScalarType.UINT64,
    Int32Value: ScalarType.INT32,
    UInt32Value: ScalarType.UINT32,
    BoolValue: ScalarType.BOOL,
    StringValue: ScalarType.STRING,
    BytesValue: ScalarType.BYTES,
  }),
);

const special = new Map<string, [Scalar, Record<string, unknown>]>([
  ["Duration", ["string", { type: "string", pattern: "^-?\\d+(\\.\\d{1,9})?s$" }]],
  ["FieldMask", ["string", { type: "string", format: "field-mask" }]],
  ["Struct", ["any", { type: "object" }]],
  ["Empty", ["any", { type: "object" }]],
  ["ListValue", ["any", { type: "array", items: {} }]],
  ["NullValue", ["any", { enum: [null] }]],
  ["Any", ["any", { type: "object", properties: { "@type": { type: "string" } } }]],
]);

export function isWrapper(typeName: string): boolean {
  return wrapped.has(typeName.replace(/^google\.protobuf\./, "")) && typeName.includes(".");
}

/** The well-known types whose JSON is no object of their fields. */
export function wellKnown(proto: string): ScalarRef | undefined {
  const own = /^google\.protobuf\.(\w+)$/.exec(proto)?.[1] ?? "";
  if (own === "Timestamp") return { kind: "scalar", name: "timestamp" };
  if (own === "Value") return { kind: "scalar", name: "any" };
  const inner = wrapped.get(own);
  if (inner !== undefined) return { ...scalarOf(inner), native: { ...scalarOf(inner).native, proto } };
  const [name, openapi] = special.get(own) ?? [];
  return name && { kind: "scalar", name, native: { proto, openapi } };
}
