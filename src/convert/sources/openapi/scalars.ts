import type { Constraints, Field, Scalar } from "../../../idl/model.ts";
import type { Located } from "../../../model/json.ts";

const keywordsOf: Record<string, string[]> = {
  string: ["format", "pattern", "minLength", "maxLength"],
  integer: ["format", "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
  array: ["minItems", "maxItems", "uniqueItems"],
  boolean: [],
};

const byFormat = new Map<string, Scalar>([
  ["string ", "string"],
  ["string byte", "bytes"],
  ["string date-time", "timestamp"],
  ["boolean ", "bool"],
  ["integer int32", "int32"],
  ["integer int64", "int64"],
  ["number float", "float32"],
  ["number double", "float64"],
]);

/** Without a type, a schema's constraints are all taken, so that their loss is told. */
export function constraintsOf(keywords: ReadonlyMap<string, Located>, type: string | undefined): Constraints {
  const names =
    type === undefined
      ? Object.values(keywordsOf).flat()
      : (keywordsOf[type === "number" ? "integer" : type] ?? []);
  const constraints = new Map<string, unknown>();
  for (const name of names) {
    const value = keywords.get(name)?.value;
    const isRight = /format|pattern/.test(name)
      ? typeof value === "string"
      : /^(number|bigint)$/.test(typeof value);
    if (isRight || (name === "uniqueItems" && value === true)) constraints.set(name, value);
    // Before 3.1, it is a flag on the plain bound.
    const bound = name.replace("exclusiveM", "m");
    if (value === true && bound !== name && constraints.has(bound)) {
      constraints.set(name, constraints.get(bound));
      constraints.delete(bound);
    }
  }
  const values = keywords.has("const") ? [keywords.get("const")?.value] : keywords.get("enum")?.value;
  if (Array.isArray(values) && type !== "array")
    constraints.set(
      "enum",
      values.filter((value) => value !== null),
    );
  return Object.fromEntries(constraints);
}

export function scalarOf(
  stated: string | undefined,
  { format, ...rest }: Constraints,
  warn: (message: string) => void,
): Pick<Field, "type" | "constraints"> {
  const type = stated ?? (rest.enum?.every((value) => typeof value === "string") ? "string" : undefined);
  const exact = byFormat.get(`${type} ${format ?? ""}`);
  const isPlain = /^(string|integer|number|boolean)$/.test(type ?? "");
  const constraints = exact || format === undefined ? rest : { format, ...rest };
  const kept = Object.keys(constraints).length > 0 ? constraints : undefined;
  if (!isPlain) {
    if (kept || (type !== undefined && type !== "object"))
      warn("A schema with no type that JSON has becomes any value.");
    return {
      type: { kind: "scalar", name: "any", ...(type === "object" && { native: { openapi: { type } } }) },
    };
  }
  if (exact || type === "string")
    return { type: { kind: "scalar", name: exact ?? "string" }, constraints: kept };
  // A format of ours would set a limit that the source does not have.
  const name = type === "integer" ? "int64" : type === "number" ? "float64" : "bool";
  return { type: { kind: "scalar", name, native: { openapi: { type } } }, constraints: kept };
}
