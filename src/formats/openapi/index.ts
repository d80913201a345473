import {
  discoverDocuments,
  type DocumentKind,
  hasTopLevelKey,
  infoTitle,
  isDocumentPath,
  topLevelScalar,
} from "../documents/discover.ts";
import { spectralRulesetFiles } from "../documents/ruleset-files.ts";
import type { Format } from "../format.ts";

/** Applications' settings have `openapi` and `swagger` keys too, so the key alone does not make a spec. */
const openApiDocuments: DocumentKind = {
  recognises(text) {
    const field = ["openapi", "swagger"].find((key) => hasTopLevelKey(text, key));
    if (field === undefined) return false;
    const has = (key: string): boolean => hasTopLevelKey(text, key);
    const namesVersion = /^\d/.test(topLevelScalar(text, field) ?? "");
    return namesVersion ? ["info", "paths", "webhooks", "components"].some(has) : has("info") && has("paths");
  },
  name: infoTitle,
};

export const openApi: Format = {
  name: "openapi",
  claims: isDocumentPath,
  async discover(request) {
    const apis = await discoverDocuments(request, openApiDocuments);
    return Promise.all(
      apis.map(async (api) => ({ ...api, toolFiles: await spectralRulesetFiles(api.tree, api.path) })),
    );
  },
  open: async (context) => (await import("./checker.ts")).createChecker(context),
  async rules() {
    const [{ openApiRules }, { schemaRules }] = await Promise.all([
      import("./rules.ts"),
      import("../../schema/rules.ts"),
    ]);
    return [...openApiRules, ...schemaRules.filter(({ id }) => /^(request|response)-/.test(id))];
  },
};
