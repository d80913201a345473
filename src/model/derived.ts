import { hash } from "node:crypto";

/** The fields of a catalog entry that may be either worked out or curated. */
export type DerivedField =
  "description" | "owners" | "lifecycle" | "successor" | "inferred_successor" | "sunset_date";

type Value = string | readonly string[];

/** A word of the entry's `derived` key. It holds a hash of the value, so that an edit makes the value curated. */
export function derivedMark(field: DerivedField, value: Value): string {
  return `${field}@${hash("sha256", String(value)).slice(0, 6)}`;
}

export function isDerived(marks: string | undefined, field: DerivedField, value: Value | undefined): boolean {
  if (value === undefined || !marks?.includes(field)) return false;
  return marks.split(/\s+/).includes(derivedMark(field, value));
}
