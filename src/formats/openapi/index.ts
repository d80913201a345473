import { specFormat } from "../documents/spec-format.ts";
import type { Format } from "../format.ts";

export const openApi: Format = specFormat({
  name: "openapi",
  versionKeys: ["openapi", "swagger"],
  sections: ["paths", "webhooks", "components"],
  heedsConfiguredRuleset: true,
  open: async (context) => (await import("./checker.ts")).createChecker(context),
  ownRules: async () => (await import("./rules.ts")).openApiRules,
});
