import type { Format } from "../format.ts";
import { isAvroPath } from "./read/outline.ts";

export const avro: Format = {
  name: "avro",
  claims: isAvroPath,
  hasWholeParts: true,
  hasCompatibilityMode: true,
  discover: async (request) =>
    request.candidates.length === 0 ? [] : (await import("./discover.ts")).discover(request),
  open: async (context) => (await import("./checker.ts")).createChecker(context),
  rules: async () => (await import("./rules.ts")).rules,
};
