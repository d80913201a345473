// What an API promises, in one shape for Swagger 2.0 and OpenAPI 3.0 to 3.2. Schemas stay as they were written.
import type { Located } from "../../model/json.ts";

/** An operation as a path, a webhook or a callback lists it, before it is read. */
export interface Endpoint {
  kind: "path" | "webhook" | "callback";
  /** In upper case. */
  method: string;
  /** A path template, a webhook's name or a callback's URL expression. */
  route: string;
  /** The name of the callback that holds it. */
  callback?: string;
  at: Located;
  /** The fields of its path item. */
  shared: ReadonlyMap<string, Located>;
}

export interface Operation {
  /** By `Parameter.key`. */
  parameters: Parameters;
  body?: Body;
  /** By status: `200`, `4XX` or `default`. */
  responses: ReadonlyMap<string, Response>;
  callbacks: Endpoint[];
}

/** How a value is written as text. */
export interface Serialization {
  style: string;
  explode: boolean;
  /** Where there is one, it takes the place of the style. */
  mediaType?: string;
}

/** A request parameter, or a header of a response or of a part. */
export interface Parameter extends Serialization {
  /** What the other end knows it by: a header in lower case, a path variable by its position. */
  key: string;
  name: string;
  location: string;
  required: boolean;
  /** It is a required property of an optional object, which has other properties. */
  requiredWithOthers?: boolean;
  deprecated: boolean;
  allowEmptyValue: boolean;
  allowReserved: boolean;
  schema?: Located;
  /** Where it is defined, and where it is listed: they differ for a `$ref`. */
  at: Located;
  listedAt: Located;
}

export type Parameters = ReadonlyMap<string, Parameter>;

export interface Body {
  required: boolean;
  /** It is made of `formData` parameters. */
  isSwaggerForm?: boolean;
  content: Media[];
  at: Located;
  listedAt: Located;
}

export interface Response {
  status: string;
  headers: Parameters;
  content: Media[];
  at: Located;
  listedAt: Located;
}

export interface Media {
  /** As `normalizeMediaType` spells it. */
  type: string;
  /** A Swagger document named no media type, so this one is a guess. */
  assumed?: boolean;
  schema?: Located;
  /** The schema of each item of a stream. */
  itemSchema?: Located;
  /** By the name of the form field. */
  encodings: ReadonlyMap<string, FieldEncoding>;
  at: Located;
}

export interface FieldEncoding {
  serialization?: Serialization;
  contentTypes?: string[];
  headers: Parameters;
  at: Located;
}

export interface SecurityScheme {
  name: string;
  /** In words, such as "an API key in header `x-key`". Equal for schemes that a client uses alike. */
  mechanism: string;
  /** The key of the parameter that carries the credential. */
  carrier?: string;
  /** Whether a bearer token can be that credential. */
  takesToken: boolean;
  flows: string[];
  /** Such as "authorizationCode tokenUrl", to its URL. */
  urls: ReadonlyMap<string, string>;
  at?: Located;
}

export interface Credential {
  scheme: SecurityScheme;
  scopes: string[];
}

export interface Security {
  /** A caller needs all the credentials of one of these. An empty one lets anyone in. */
  alternatives: Credential[][];
  at?: Located;
}

/** One URL of a server. A part that the document leaves open is undefined. */
export interface Server {
  protocol?: string;
  host?: string;
  /** With no slash at its end. */
  basePath: string;
  /** The base path holds a variable that takes any value, and shows its default. */
  adjustable: boolean;
  at: Located;
}
