export const repetitions = ["required", "optional", "repeated"] as const;
export const physicalTypes = [
  "boolean",
  "int32",
  "int64",
  "int96",
  "float",
  "double",
  "binary",
  "fixed_len_byte_array",
] as const;

/** Far beyond real schemas, and low enough that code which recurses over one keeps its stack. */
export const maxDepth = 100;

/** A logical type in today's spelling, such as `TIMESTAMP` with `MILLIS` and `true`. */
export interface Annotation {
  name: string;
  parameters: string[];
}

/** A column or a group as it is written, in message notation or in a footer. */
export interface Column {
  name: string;
  repetition: (typeof repetitions)[number];
  type: (typeof physicalTypes)[number] | "group";
  /** Of a `fixed_len_byte_array`. */
  length?: number;
  annotation?: Annotation;
  id?: number;
  children: Column[];
  /** 1 in a data file. */
  line: number;
}

export function typeOf({ type, length }: Column): string {
  return length === undefined ? type : `${type}(${length})`;
}

export function pathOf(parent: string, name: string): string {
  return parent === "" ? name : `${parent}.${name}`;
}
