import { meaningOf } from "./annotations.ts";
import { type Column, typeOf } from "./column.ts";

/** What a column holds, whichever of the format's encodings of lists and maps it is written in. */
export interface Shape {
  /** A physical type, or `group`, `list` or `map`. */
  type: string;
  annotation?: string;
  isOptional: boolean;
  /** Absent from a file, it reads as an empty list. */
  isRepeated?: boolean;
  /** A group's columns, a list's `element`, or a map's `key` and `value`. */
  parts: Map<string, Shape>;
  id?: number;
  line: number;
}

export function shapeOf(column: Column): Shape {
  if (column.repetition !== "repeated") return valueOf(column);
  // Outside a LIST or MAP group, this is a required list of required elements.
  const parts = new Map([["element", { ...valueOf(column), id: undefined }]]);
  return { type: "list", isOptional: false, isRepeated: true, parts, id: column.id, line: column.line };
}

/** One value of a column, leaving aside that it may be repeated. */
function valueOf(column: Column): Shape {
  const common = { isOptional: column.repetition === "optional", id: column.id, line: column.line };
  const repeated = repeatedPart(column);
  if (repeated && column.annotation?.name === "LIST") {
    return { ...common, type: "list", parts: new Map([["element", elementOf(column, repeated)]]) };
  }
  if (repeated && isMap(column) && holdsEntries(repeated)) {
    const parts = repeated.children.map(
      (part, index) => [index === 0 ? "key" : "value", shapeOf(part)] as const,
    );
    return { ...common, type: "map", parts: new Map(parts) };
  }
  const parts = new Map(column.children.map((child) => [child.name, shapeOf(child)]));
  return { ...common, type: typeOf(column), annotation: meaningOf(column), parts };
}

/** The format's backward-compatibility rules: in older lists the repeated field is itself the element. */
function elementOf(list: Column, repeated: Column): Shape {
  const [only, second] = repeated.children;
  const isElement =
    !only ||
    second ||
    only.repetition === "repeated" ||
    ["array", `${list.name}_tuple`].includes(repeated.name);
  return isElement ? valueOf(repeated) : valueOf(only);
}

/** The one repeated child that a LIST or MAP group must have. */
export function repeatedPart({ children: [only, second] }: Column): Column | undefined {
  return only?.repetition === "repeated" && !second ? only : undefined;
}

/** Old writers put MAP_KEY_VALUE in the place of MAP. */
export function isMap({ annotation }: Column): boolean {
  return annotation?.name === "MAP" || annotation?.name === "MAP_KEY_VALUE";
}

export function holdsEntries({ children }: Column): boolean {
  return children.length === 1 || children.length === 2;
}
