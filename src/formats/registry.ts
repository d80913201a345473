import { asyncApi } from "./asyncapi/index.ts";
import { avro } from "./avro/index.ts";
import type { Format } from "./format.ts";
import { graphql } from "./graphql/index.ts";
import { jsonSchema } from "./jsonschema/index.ts";
import { openApi } from "./openapi/index.ts";
import { parquet } from "./parquet/index.ts";
import { proto } from "./proto/index.ts";
import { typeMux } from "./typemux/index.ts";
import { typeSpec } from "./typespec/index.ts";

/** Where two formats claim one file, the first has it. So a source comes before what it generates. */
export const formats: readonly Format[] = [
  typeSpec,
  typeMux,
  openApi,
  asyncApi,
  proto,
  avro,
  parquet,
  jsonSchema,
  graphql,
];
