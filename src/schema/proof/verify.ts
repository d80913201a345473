import { Ajv2020 } from "ajv/dist/2020.js";
import { type Located, withoutBigints } from "../../model/json.ts";
import type { SchemaDocument } from "../read/document.ts";
import { checkedFormats, fitsFormat, numberFormats } from "../strings/formats.ts";
import { matches } from "../strings/match.ts";
import { translate } from "./translate.ts";

/** Ajv's patterns get the same limit on steps as ours. It tells patterns apart by their `toString`. */
const regExp = Object.assign(
  (source: string) => ({ test: (text: string) => matches(source, text), toString: () => source }),
  { code: "matches" },
);

const ajv = new Ajv2020({
  strict: false,
  meta: false,
  validateSchema: false,
  addUsedSchema: false,
  messages: false,
  logger: false,
  ownProperties: true,
  code: { regExp, optimize: false },
});
for (const name of checkedFormats()) {
  const validate = (value: unknown): boolean => fitsFormat(name, value);
  ajv.addFormat(name, numberFormats.has(name) ? { type: "number", validate } : { type: "string", validate });
}

/** Ajv's verdict on a payload, or undefined where it cannot give one. */
export function ajvAccepts(
  document: SchemaDocument,
  root: Located | undefined,
  payload: unknown,
): boolean | undefined {
  try {
    // A difference that rounding hides is not verified, and so not shown.
    const value = withoutBigints(payload);
    return ajv.compile(translate(document, root, value))(value);
  } catch {
    // The schema is invalid, applies itself to the same value, or has a pattern that is too slow.
    return undefined;
  } finally {
    ajv.removeSchema();
  }
}
