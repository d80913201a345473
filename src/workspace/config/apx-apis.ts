import * as z from "zod";
import { isApiId, isLine } from "../../model/api-id.ts";
import { expected, optional, text, texts } from "./apx-fields.ts";
import { apiIdField, lifecycleField } from "./fields.ts";

/** APX's formats and ours. */
const formatNames = [
  "proto",
  "openapi",
  "avro",
  "jsonschema",
  "parquet",
  "crd",
  "graphql",
  "asyncapi",
] as const;

const importMode = optional(
  z.enum(["preserve", "rewrite"]),
  "Whether its import paths stay as they are (preserve, the default) or become canonical.",
);

export const apiIdentity = z
  .object({
    id: optional(apiIdField, "The API's id: <format>/<domain>/<name>/<line>."),
    format: optional(z.enum(formatNames), "The format in its id."),
    domain: text("The domain in its id."),
    name: text("The name in its id."),
    line: optional(z.string().refine(isLine, "must be a line, such as v1"), "The line in its id."),
    lifecycle: optional(lifecycleField, "Where the API is in its life. preview means beta."),
  })
  .superRefine((api, context) => {
    if (api.id === undefined || !isApiId(api.id)) return;
    const parts = api.id.split("/");
    const [format, domain, name, line] = parts.length === 4 ? parts : parts.toSpliced(1, 0, "");
    for (const [key, inId] of Object.entries({ format, domain, name, line })) {
      const stated = api[key as keyof typeof api];
      if (!inId || stated === undefined || stated === inId) continue;
      const message = `is "${stated}", but \`api.id\` says "${inId}". Make them agree`;
      context.addIssue({ code: "custom", path: [key], message });
    }
  });

export const apiSource = z.object({
  repo: z.string().describe("The repository, such as github.com/acme/ledger."),
  import_mode: importMode,
  path_map: optional(z.record(apiIdField, z.string()), "The folder of each API in it, by id."),
});

export const externalApi = z.object({
  id: apiIdField.describe("The id that it has here."),
  managed_repo: expected(z.string(), "The repository that holds your copy."),
  managed_path: expected(z.string(), "The folder of your copy."),
  upstream_repo: expected(z.string(), "The repository that it comes from."),
  upstream_path: expected(z.string(), "Its folder there."),
  import_mode: importMode,
  origin: optional(
    z.enum(["external", "forked"]),
    "Whether the copy is true (external, the default) or edited.",
  ),
  description: text("What it is for."),
  lifecycle: optional(lifecycleField, "Where it is in its life. preview means beta."),
  version: text("The version of your copy."),
  owners: texts("Who looks after the copy."),
  tags: texts("Words by which to find it."),
});

export const dependency = z.string().refine((entry) => {
  const [id = "", ...versions] = entry.split("@");
  return isApiId(id) && versions.length <= 1 && versions[0] !== "";
}, "must be an API id, with or without a version, such as proto/payments/ledger/v1@v1.2.3");
