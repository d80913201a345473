import { isTypeMuxPath } from "../../idl/typemux/names.ts";
import type { Format } from "../format.ts";

export const typeMux: Format = {
  name: "typemux",
  claims: isTypeMuxPath,
  hasWholeParts: true,
  discover: async (request) => (await import("./discover.ts")).discover(request),
  open: async (context) => (await import("./checker.ts")).createChecker(context),
  rules: async () => (await import("./rules.ts")).rules,
};
