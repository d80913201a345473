import { specFormat } from "../documents/spec-format.ts";
import type { Format } from "../format.ts";

export const asyncApi: Format = specFormat({
  name: "asyncapi",
  versionKeys: ["asyncapi"],
  sections: ["channels", "operations", "components"],
  open: async (context) => (await import("./checker.ts")).createChecker(context),
  async ownRules() {
    const { changeRules, lintRules } = await import("./rules.ts");
    return [...changeRules, ...lintRules];
  },
});
