import * as z from "zod";
import { avroModes, directAvroModes } from "../../model/avro-mode.ts";
import { optional, relativePathField, texts } from "./apx-fields.ts";
import { compileOptionPattern } from "./option-pattern.ts";

const optionPattern = z
  .string()
  .min(1, "must not be empty, which would forbid every option")
  .superRefine((pattern, context) => {
    try {
      compileOptionPattern(pattern);
    } catch (error) {
      const cause = (error as SyntaxError).message.replace(/.*: /s, "").toLowerCase();
      context.addIssue(`is no regular expression (${cause}). To match a sign itself, put \\ before it`);
    }
  });

const avroMode = z.enum(directAvroModes, {
  error: ({ input }) =>
    avroModes.some((mode) => mode === input)
      ? "cannot be transitive in apx.yaml, which APX would refuse. Set that mode in .github/api-steward.yml"
      : undefined,
});

/** Strict for every command: a misspelt key here would switch a rule off. */
export const policySchema = z.strictObject({
  forbidden_proto_options: optional(
    z.array(optionPattern),
    "Regular expressions. A protobuf option whose name matches one is a violation.",
  ),
  allowed_proto_plugins: texts("The only code generator plugins that may be used."),
  openapi: optional(
    z.strictObject({
      spectral_ruleset: optional(relativePathField, "The Spectral ruleset that OpenAPI documents must pass."),
    }),
    "The rules for OpenAPI.",
  ),
  avro: optional(
    z.strictObject({
      compatibility: optional(avroMode, "Which side must read the other's data. Default: BACKWARD."),
    }),
    "The rules for Avro.",
  ),
  jsonschema: optional(
    z.strictObject({
      breaking_mode: optional(
        z.enum(["strict", "lenient"]),
        "Whether a removed property is breaking (strict, the default) or dangerous (lenient).",
      ),
    }),
    "The rules for JSON Schema.",
  ),
  parquet: optional(
    z.strictObject({
      allow_additive_nullable_only: optional(
        z.boolean(),
        "Whether a new optional column is the only change allowed. Default: true.",
      ),
    }),
    "The rules for Parquet.",
  ),
});
