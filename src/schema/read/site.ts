import type { JsonObject, Located } from "../../model/json.ts";
import type { Origin, Schema } from "../constraints.ts";
import type { SchemaSource } from "../types.ts";

/** One schema object, as the readers of its keywords see it. A keyword of the wrong type is left to lint. */
export interface Site {
  at: Located;
  raw: JsonObject;
  source: SchemaSource;
  /** The properties that do not travel in this direction. */
  hidden: readonly string[];
  nullable: boolean;
  origin(keyword: string): Origin;
  /** A subschema as it is written, and all that it takes in through `$ref` and `allOf`. */
  partsOf(at: Located): Located[];
  /** A subschema for a part of the value. */
  member(at: Located | undefined): Schema;
  /** A subschema for the same value. */
  inPlace(at: Located | undefined): Schema;
}
