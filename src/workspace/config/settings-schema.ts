import * as z from "zod";
import { impacts } from "../../model/change.ts";
import { fingerprintPattern } from "../../model/fingerprint.ts";
import { apiIdField, dateField, lifecycleField, tagFormatField } from "./fields.ts";

const apiEntry = z
  .strictObject({
    path: z.string().optional(),
    id: apiIdField.optional(),
    lifecycle: lifecycleField.optional(),
    successor: apiIdField.optional(),
    sunset: dateField.optional(),
    "tag-format": tagFormatField.optional(),
  })
  .refine((entry) => entry.path !== undefined || entry.id !== undefined, "needs a `path` or an `id`");

const acceptEntry = z.strictObject({
  fingerprint: z
    .string()
    .regex(fingerprintPattern, "must be as the report prints it, such as fp-3fa9c1d27b40"),
  reason: z.string().trim().min(1, "must say why the break is deliberate"),
  until: dateField.optional(),
});

/** `.github/api-steward.yml`. */
export const settingsSchema = z.strictObject({
  apis: z.array(apiEntry).optional(),
  ignore: z.array(z.string().min(1, "must not be empty")).optional(),
  "allow-hosts": z.array(z.string()).optional(),
  "fail-on": z.enum(["breaking", "dangerous", "never"]).optional(),
  rules: z.record(z.string(), z.enum([...impacts, "error", "warning", "info", "off"])).optional(),
  accept: z.array(acceptEntry).optional(),
});

export type Settings = z.output<typeof settingsSchema>;
export type ApiEntry = z.output<typeof apiEntry>;
