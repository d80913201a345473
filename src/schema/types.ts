import type { Direction, Impact } from "../model/change.ts";
import type { Located } from "../model/json.ts";

/** The dialect that holds where no `$schema` says otherwise. OpenAPI 3.2 has the dialect of 3.1. */
export type Dialect =
  | "draft-04"
  | "draft-06"
  | "draft-07"
  | "2019-09"
  | "2020-12"
  | "swagger-2.0"
  | "openapi-3.0"
  | "openapi-3.1";

/** The schemas of one version of an API. */
export interface SchemaSource {
  dialect: Dialect;
  /** The document whose named schemas may extend those of other files. */
  root?: Located;
  /** One step of a `$ref` written at `from`. */
  resolve(ref: string, from: Located): Located | undefined;
}

/** How the values of a schema travel. */
export interface Usage {
  /** Starts the rule id, and decides `readOnly` (not in requests) and `writeOnly` (not in responses). */
  direction: Direction;
  /** What a client sends may not narrow; what it receives may not widen. A webhook's request is received. */
  client: "sends" | "receives";
  /** In parameters, headers and form fields, scalars travel as text: integer to string widens. */
  encoding: "json" | "text";
  /** The impact of an optional property that is no longer declared. By default, dangerous. */
  removedProperty?: Impact;
}

export interface SchemaDifference {
  /** An id of `schemaRules`, such as `request-property-became-required`. */
  rule: string;
  impact: Impact;
  addition?: boolean;
  /** What changed, as a clause that names the value by its path: "`items[].sku` is now required". */
  describe(): string;
  /** From the root of the payload to the value, such as `items[].sku`; "" is the root. */
  path: string;
  /** Equal for every use that one edit reaches, so that a shared schema's edit is reported once. */
  cause: string;
  /** The edited place by its nearest named schema, such as `Invoice.items[].sku`, where it has one. */
  namedPlace?: string;
  /** Such as `then`, where the edit is in a branch of a condition. */
  branch?: string;
  at: Pick<Located, "file" | "pointer">;
  side: "old" | "new";
  before?: unknown;
  after?: unknown;
  /** A whole payload that Ajv accepts on one side and rejects on the other. It is costly: ask once a cause. */
  example(): Promise<{ value: unknown } | undefined>;
}

/** Compares schemas of two versions of one API, and remembers its answers. */
export interface SchemaComparer {
  /** A schema that is absent accepts every value. */
  compare(before: Located | undefined, after: Located | undefined, usage: Usage): readonly SchemaDifference[];
}
