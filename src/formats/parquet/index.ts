import type { Format } from "../format.ts";
import { hasParquetName, isParquetPath } from "./files.ts";

export const parquet: Format = {
  name: "parquet",
  claims: isParquetPath,
  claimsNamed: hasParquetName,
  hasCompatibilityMode: true,
  discover: async (request) =>
    request.candidates.length === 0 ? [] : (await import("./discover.ts")).discover(request),
  open: async (context) => (await import("./checker.ts")).createChecker(context),
  rules: async () => (await import("./rules.ts")).rules,
};
