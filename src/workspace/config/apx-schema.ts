import * as z from "zod";
import { lifecycleField, tagFormatField } from "./fields.ts";

/** The part of `apx.yaml` that bears on a check. Other keys pass unread. */
export const apxSchema = z.object({
  org: z.string().optional(),
  repo: z.string().optional(),
  import_root: z.string().optional(),
  module_roots: z.array(z.string()).optional(),
  policy: z
    .object({
      openapi: z.object({ spectral_ruleset: z.string().optional() }).optional(),
      jsonschema: z.object({ breaking_mode: z.enum(["strict", "lenient"]).optional() }).optional(),
    })
    .optional(),
  release: z.object({ tag_format: tagFormatField.optional() }).optional(),
  api: z.object({ id: z.string().optional(), lifecycle: lifecycleField.optional() }).optional(),
  source: z.object({ repo: z.string().optional() }).optional(),
  releases: z.object({ current: z.string().optional() }).optional(),
  external_apis: z.array(z.object({ id: z.string(), lifecycle: lifecycleField.optional() })).optional(),
});

export type ApxConfig = z.output<typeof apxSchema>;
