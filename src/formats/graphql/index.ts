import type { Format } from "../format.ts";
import { isGraphqlPath } from "./names.ts";

export const graphql: Format = {
  name: "graphql",
  claims: isGraphqlPath,
  async discover(request) {
    if (request.candidates.length === 0) return [];
    return (await import("./discovery/discover.ts")).discoverSchemas(request);
  },
  open: async (context) => (await import("./checker.ts")).createChecker(context),
  rules: async () => (await import("./rules.ts")).graphqlRules,
};
