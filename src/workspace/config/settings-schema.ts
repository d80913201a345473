import * as z from "zod";
import { avroModes } from "../../model/avro-mode.ts";
import { impacts } from "../../model/change.ts";
import { fingerprintPattern } from "../../model/fingerprint.ts";
import { apiIdField, dateField, lifecycleField, tagFormatField } from "./fields.ts";

const avro = z.strictObject({ compatibility: z.enum(avroModes).optional() });

const apiEntry = z
  .strictObject({
    path: z.string().optional(),
    id: apiIdField.optional(),
    lifecycle: lifecycleField.optional(),
    successor: apiIdField.optional(),
    "deprecated-on": dateField.optional(),
    sunset: dateField.optional(),
    "tag-format": tagFormatField.optional(),
    avro: avro.optional(),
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
  avro: avro.optional(),
  policy: z
    .strictObject({
      "sunset-notice-days": z
        .int("must be a whole number")
        .min(0, "must not be negative")
        .max(36500, "is too large")
        .optional(),
    })
    .optional(),
  accept: z.array(acceptEntry).optional(),
});

export type Settings = z.output<typeof settingsSchema>;
export type ApiEntry = z.output<typeof apiEntry>;
