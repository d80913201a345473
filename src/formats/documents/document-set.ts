import type { Located } from "../../model/json.ts";

/** A JSON or YAML root file, and every file that it reaches by `$ref`. */
export interface DocumentSet {
  root: Located;
  /** One step of a `$ref` written at `from`, heeding `$id` and anchors. Undefined where it leads nowhere. */
  resolve(ref: string, from: Located): Located | undefined;
  /** The whole value of one of the files. */
  wholeFile(file: string): unknown;
  /** The line of a value's key or list item, or of its nearest ancestor that exists. */
  lineOf(place: Pick<Located, "file" | "pointer">): number;
}
