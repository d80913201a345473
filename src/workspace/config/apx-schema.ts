import * as z from "zod";
import { didYouMean } from "../../model/suggest.ts";
import { apiIdentity, apiSource, dependency, externalApi } from "./apx-apis.ts";
import {
  expected,
  importRootField,
  nameField,
  optional,
  relativePathField,
  text,
  versionField,
} from "./apx-fields.ts";
import { policySchema } from "./apx-policy.ts";
import { clientTarget, clientVerification, execution, languageTarget, tools } from "./apx-tools.ts";
import { tagFormatField } from "./fields.ts";

export const apxVersion = 1;

const formatVersion = z.literal(apxVersion, {
  error: ({ input }) =>
    typeof input === "number" && input > apxVersion
      ? `is ${input}, and this api-steward knows only version ${apxVersion}. Upgrade api-steward`
      : `must be the number ${apxVersion}. \`api-steward config migrate\` sets it`,
});

const registry = z.object({
  org: nameField.describe("The organisation that publishes the catalog."),
  repo: nameField.describe("The repository that it describes."),
});

const release = z.object({
  tag_format: optional(tagFormatField, "The shape of release tags. {subdir} is the API's id."),
  ci_only: optional(z.boolean(), "Whether releases are made only in CI. Default: true."),
  verify_clients: optional(clientVerification, "The clients that APX compiles before a release."),
});

const source = z.object({
  repo: optional(nameField, "The canonical repository, such as github.com/acme/apis."),
  path: text("The API's folder in it."),
});

const coordinates = z.object({ module: text("The module or package."), import: text("The import path.") });

/** Every field of `apx.yaml`. */
export const apxFields = z.object({
  version: expected(formatVersion, "The version of this file's format."),
  org: expected(nameField, "The GitHub organisation."),
  repo: expected(nameField, "The repository in which the APIs are published."),
  import_root: optional(importRootField, "What Go import paths start with, in place of the repository."),
  site_url: optional(nameField, "The address of the catalog's site."),
  catalog_url: text("The URL or path of the catalog in which dependencies are looked up."),
  catalog_registries: optional(z.array(registry), "Catalogs that are published as OCI artifacts."),
  module_roots: optional(z.array(relativePathField), "The folders in which APIs are looked for."),
  language_targets: optional(z.record(z.string(), languageTarget), "Code generation, by language."),
  policy: optional(policySchema, "The organisation's rules."),
  release: optional(release, "How APIs are released."),
  tools: optional(tools, "The versions of outside tools."),
  execution: optional(execution, "Where outside tools run."),
  api_sources: optional(z.array(apiSource), "Other repositories whose release tags belong in the catalog."),
  external_apis: optional(z.array(externalApi), "Third parties' APIs of which you keep a copy."),
  api: optional(apiIdentity, "The API that this file is about, where it is about one."),
  source: optional(source, "Where that API is published."),
  releases: optional(
    z.object({ current: optional(versionField, "Its latest version, which counts where it has no tag.") }),
    "That API's releases.",
  ),
  languages: optional(z.record(z.string(), coordinates), "That API's names, by language."),
  dependencies: optional(z.array(dependency), "The APIs that this repository uses: id, or id@version."),
  clients: optional(z.array(clientTarget), "The clients that APX generates."),
  branch_targets: optional(
    z.record(z.string(), z.string()),
    "For each branch here, the canonical repository's branch that its releases go to.",
  ),
});

/** `apx.yaml` as commands read it. A newer APX may write other keys, which pass unless they look like lost policy. */
export const apxSchema = z
  .looseObject({})
  .superRefine((values, context) => {
    const keys = Object.keys(values).filter(
      (key) =>
        key !== "policy" &&
        (key === "policies" || didYouMean(key, ["policy"]) !== "" || Object.hasOwn(policySchema.shape, key)),
    );
    if (keys.length > 0) context.addIssue({ code: "unrecognized_keys", keys });
  })
  .pipe(apxFields);

export type ApxConfig = z.output<typeof apxFields>;
