// What an AsyncAPI document promises, in terms that do not depend on its version or its layout.
import type { Located } from "../../model/json.ts";
import type { Dialect, Usage } from "../../schema/types.ts";

export interface Channel {
  /** Its key under `channels`. */
  id: string;
  /** Undefined where it is known only at run time. */
  address?: string;
  at: Located;
  /** In the order of the address. */
  parameters: { name: string; definition?: Located }[];
  /** The URLs of the servers that carry it. Undefined is all of them. */
  servers?: string[];
  bindings?: Located;
  flows: Partial<Record<Usage["client"], Flow>>;
}

/** All that travels one way on a channel, by however many operations and replies. */
export interface Flow {
  at: Located;
  /** A document with no operations at all does not say which way its messages go, so both are assumed. */
  assumed?: boolean;
  operationIds: string[];
  messages: Message[];
  security: Security;
  bindings?: Located;
}

export interface Message {
  /** Every name that it goes by, the most telling first. */
  names: string[];
  at: Located;
  headers: Body;
  payload: Body;
  contentType?: string;
  /** Where its correlation id is found. */
  correlation?: string;
  bindings?: Located;
}

export interface Body {
  schema?: Located;
  format: string;
  /** Undefined where the format is no kind of JSON Schema. */
  dialect?: Dialect;
}

export interface Server {
  name: string;
  /** With its protocol, and with variables at their defaults. */
  url: string;
  protocol: string;
  at: Located;
  security: Security;
}

/** Alternatives, each a list of all that a client must then present: schemes, and their scopes. */
export type Security = string[][];
