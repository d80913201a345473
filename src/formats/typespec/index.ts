import type { Format } from "../format.ts";

export const typeSpec: Format = {
  name: "typespec",
  claims: (path) => /\.tsp$/i.test(path),
  claimsNamed: (path) => /(^|\/)main\.tsp$/i.test(path),
  discover: async (request) =>
    request.candidates.length === 0 ? [] : (await import("./discover.ts")).discover(request),
  open: async (context) => new (await import("./checker.ts")).TypeSpecChecker(context),
  rules: async () => [],
};
