import { layoutOf } from "../../model/api-id.ts";
import type { Rule } from "../../model/change.ts";
import { isSubstitute } from "../../workspace/mishaps.ts";
import { folderOf } from "../../workspace/paths.ts";
import type { Format } from "../format.ts";
import {
  discoverDocuments,
  type DocumentKind,
  hasTopLevelKey,
  infoTitle,
  isDocumentPath,
  topLevelScalar,
} from "./discover.ts";
import { spectralRulesetFiles } from "./ruleset-files.ts";

interface SpecFormat extends Pick<Format, "name" | "open"> {
  /** The top-level keys that may hold the specification's version. */
  versionKeys: readonly string[];
  /** The other top-level keys by which a spec is known besides `info`, the chief one first. */
  sections: readonly [string, ...string[]];
  /** Whether `policy.openapi.spectral_ruleset` is for this format. */
  heedsConfiguredRuleset?: true;
  /** Its rules, less those for requests' and responses' schemas. */
  ownRules(): Promise<readonly Rule[]>;
}

/** What OpenAPI and AsyncAPI share: root files that state their version, Spectral, and the schema rules. */
export function specFormat(spec: SpecFormat): Format {
  const kind: DocumentKind = {
    recognises: (text, path) => isSpec(text, spec) || isLostSpec(text, path, spec),
    name: infoTitle,
  };
  return {
    name: spec.name,
    claims: isDocumentPath,
    async discover(request) {
      const configured = spec.heedsConfiguredRuleset && request.spectralRuleset;
      return Promise.all(
        (await discoverDocuments(request, kind)).map(async (api) => ({
          ...api,
          toolFiles: await spectralRulesetFiles(api.tree, api.path, configured),
        })),
      );
    },
    open: spec.open,
    async rules() {
      const [own, { schemaRules }] = await Promise.all([spec.ownRules(), import("../../schema/rules.ts")]);
      return [...own, ...schemaRules.filter(({ id }) => /^(request|response)-/.test(id))];
    },
  };
}

/** An LFS pointer or an error page says nothing of itself. Where its path says what it was, it must fail, not vanish. */
function isLostSpec(text: string, path: string, { name, versionKeys }: SpecFormat): boolean {
  if (!isSubstitute(text)) return false;
  const stem = path.slice(path.lastIndexOf("/") + 1, path.lastIndexOf(".")).toLowerCase();
  return versionKeys.includes(stem) || layoutOf(name, path)?.folder === folderOf(path);
}

/** Applications' settings have keys such as `openapi` too, so the key alone does not make a spec. */
function isSpec(text: string, { versionKeys, sections }: SpecFormat): boolean {
  const has = (key: string): boolean => hasTopLevelKey(text, key);
  const field = versionKeys.find(has);
  if (field === undefined) return false;
  const namesVersion = /^\d/.test(topLevelScalar(text, field) ?? "");
  return namesVersion ? ["info", ...sections].some(has) : has("info") && has(sections[0]);
}
