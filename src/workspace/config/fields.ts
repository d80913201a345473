import * as z from "zod";
import { isApiId } from "../../model/api-id.ts";
import { lifecycles } from "../../model/lifecycle.ts";

export const lifecycleField = z
  .enum([...lifecycles, "preview"])
  .transform((word) => (word === "preview" ? "beta" : word));

export const apiIdField = z
  .string()
  .refine(isApiId, "must be <format>/<domain>/<name>/<line>, such as openapi/billing/invoices/v1");

export const dateField = z.iso.date("must be a date written as YYYY-MM-DD");

export const tagFormatField = z.string().includes("{version}", "must contain {version}");
