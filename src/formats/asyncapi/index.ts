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

/** An application's settings can have an `asyncapi` key too, so the key alone does not make a spec. */
const asyncApiDocuments: DocumentKind = {
  recognises(text) {
    const has = (key: string): boolean => hasTopLevelKey(text, key);
    if (!has("asyncapi")) return false;
    const namesVersion = /^\d/.test(topLevelScalar(text, "asyncapi") ?? "");
    return namesVersion
      ? ["info", "channels", "operations", "components"].some(has)
      : has("info") && has("channels");
  },
  name: infoTitle,
};

export const asyncApi: Format = {
  name: "asyncapi",
  claims: isDocumentPath,
  async discover(request) {
    const apis = await discoverDocuments(request, asyncApiDocuments);
    return Promise.all(
      apis.map(async (api) => ({ ...api, toolFiles: await spectralRulesetFiles(api.tree, api.path) })),
    );
  },
  open: async (context) => (await import("./checker.ts")).createChecker(context),
  async rules() {
    const [{ changeRules, lintRules }, { schemaRules }] = await Promise.all([
      import("./rules.ts"),
      import("../../schema/rules.ts"),
    ]);
    return [...changeRules, ...lintRules, ...schemaRules.filter(({ id }) => /^(request|response)-/.test(id))];
  },
};
