import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";
import draft04 from "ajv-draft-04";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import draft06 from "ajv/dist/refs/json-schema-draft-06.json" with { type: "json" };
import { withoutBigints } from "../../model/json.ts";
import { remember } from "../../model/memo.ts";
import type { Dialect } from "../../schema/types.ts";

const options = {
  allErrors: true,
  strict: false,
  logger: false,
  validateFormats: false,
  validateSchema: false,
} as const;
const validators = new Map<Dialect, ValidateFunction | undefined>();

function compile(dialect: Dialect): ValidateFunction | undefined {
  switch (dialect) {
    case "draft-04":
      return new draft04.default(options).getSchema("http://json-schema.org/draft-04/schema");
    case "draft-06":
      return new Ajv(options).compile(draft06);
    case "draft-07":
      return new Ajv(options).getSchema("http://json-schema.org/draft-07/schema");
    case "2019-09":
      return new Ajv2019(options).getSchema("https://json-schema.org/draft/2019-09/schema");
    default:
      return new Ajv2020(options).getSchema("https://json-schema.org/draft/2020-12/schema");
  }
}

export function metaschemaErrors(schema: unknown, dialect: Dialect): ErrorObject[] {
  const validate = remember(validators, dialect, () => compile(dialect)) as ValidateFunction;
  return validate(withoutBigints(schema)) ? [] : (validate.errors ?? []);
}
