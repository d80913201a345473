export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `JSON.stringify`, except that a bigint is written as the number that it is. */
export function stringifyJson(value: unknown, indent?: number): string {
  try {
    return JSON.stringify(value, null, indent);
  } catch {
    const plain = JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? null : item));
    let mark = "bigint";
    while (plain.includes(mark)) mark += "_";
    return JSON.stringify(
      value,
      (_, item: unknown) => (typeof item === "bigint" ? `${mark}${item}` : item),
      indent,
    ).replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1");
  }
}

/** A value in a parsed JSON or YAML file. Integers beyond 2^53 are bigints. */
export interface Located<Value = unknown> {
  value: Value;
  file: string;
  /** A JSON Pointer into the file: "" is the whole of it. */
  pointer: string;
}

export function escapePointer(key: string): string {
  return key.includes("~") || key.includes("/") ? key.replaceAll("~", "~0").replaceAll("/", "~1") : key;
}

export function pointerKeys(pointer: string): string[] {
  const keys = pointer.split("/").slice(1);
  return pointer.includes("~") ? keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~")) : keys;
}

/** An own member of an object or array, so that `constructor` is a name like any other. */
export function child(parent: Located | undefined, key: string | number): Located | undefined {
  const container = parent?.value;
  if (!parent || typeof container !== "object" || container === null) return undefined;
  if (!Object.hasOwn(container, key)) return undefined;
  const pointer = `${parent.pointer}/${escapePointer(String(key))}`;
  return { value: (container as JsonObject)[key], file: parent.file, pointer };
}

/** Ajv and the linters know no bigints. What holds none is returned as it is, not copied. */
export function withoutBigints(value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  let result = value as JsonObject;
  for (const key of Object.keys(value)) {
    const member = withoutBigints(result[key]);
    if (Object.is(member, result[key])) continue;
    if (result === value) result = (Array.isArray(value) ? [...value] : { ...value }) as JsonObject;
    result[key] = member;
  }
  return result;
}

export function nonEmptyText(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}
