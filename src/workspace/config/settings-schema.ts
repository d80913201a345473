import * as z from "zod";
import { avroModes } from "../../model/avro-mode.ts";
import { impacts } from "../../model/change.ts";
import { fingerprintPattern } from "../../model/fingerprint.ts";
import { optional, text, texts } from "./apx-fields.ts";
import { apiIdField, dateField, lifecycleField, tagFormatField } from "./fields.ts";

const avro = z.strictObject({
  compatibility: optional(
    z.enum(avroModes),
    "Which side must read the other's data. A transitive mode also compares with every release of the line.",
  ),
});

const apiEntry = z
  .strictObject({
    path: text(
      "A file or folder, from the repository's root. With an id, the schemas there are that one API.",
    ),
    id: optional(apiIdField, "<format>/<domain>/<name>/<line>, such as openapi/billing/invoices/v1."),
    lifecycle: optional(
      lifecycleField,
      "How firm its promise is. This wins over apx.yaml, the catalog and tags.",
    ),
    successor: optional(apiIdField, "The id of the API that replaces it."),
    "deprecated-on": optional(
      dateField,
      "The day of its deprecation, from which policy.sunset-notice-days counts.",
    ),
    sunset: optional(dateField, "The last day on which it is served. After it, the API may be deleted."),
    "tag-format": optional(
      tagFormatField,
      "How its release tags are named: {version} has no v, and {subdir} is the id.",
    ),
    avro: optional(avro, "This API's Avro mode, which wins over the repository's."),
  })
  .refine((entry) => entry.path !== undefined || entry.id !== undefined, "needs a `path` or an `id`");

const acceptEntry = z.strictObject({
  fingerprint: z
    .string()
    .regex(fingerprintPattern, "must be as the report prints it, such as fp-3fa9c1d27b40")
    .describe("The change's fingerprint, as the report prints it."),
  reason: z
    .string()
    .trim()
    .min(1, "must say why the break is deliberate")
    .describe("Why the break is deliberate. Reports show it."),
  until: optional(dateField, "The last day on which the entry holds."),
});

const filled = z.string().min(1, "must not be empty");

const generatedEntry = z.strictObject({
  source: filled.describe("The file or folder that `convert` reads, from the repository's root."),
  to: optional(
    z.array(filled).min(1, "must name a target"),
    "The targets, as in --to. Default: as in `convert`.",
  ),
  output: filled.describe("The folder that holds the generated files, from the repository's root."),
  annotations: texts("YAML files of annotations, as in --annotations."),
  from: text("The source's language, where it should not be detected."),
});

const policy = z.strictObject({
  "sunset-notice-days": optional(
    z.int("must be a whole number").min(0, "must not be negative").max(36500, "is too large"),
    "The least number of days between an API's deprecation and its sunset.",
  ),
});

const names = z.array(z.string().trim().min(1, "must not be empty"));
const limit = z.int("must be a whole number").min(0, "must not be negative");

const upgrades = z.strictObject({
  enabled: optional(z.boolean(), "With false, the action and the bot leave this repository alone."),
  catalog: text("A catalog or an API Repository, as for --catalog. A path is from the repository's root."),
  updates: optional(z.boolean(), "Also propose later versions of a pin's own line. Default: false."),
  ignore: optional(names, "The ids or URNs of the pins to leave alone. * and ** match as in a path."),
  labels: optional(names, "For each new pull request and issue."),
  reviewers: optional(
    z.array(z.string().regex(/^@?[\w-]+(\/[\w.-]+)?$/, "must be a login, or a team as org/team")),
    "For each new pull request: logins, and teams as org/team.",
  ),
  "max-open": optional(limit, "No more are opened while this many are open. Default: 10."),
  "max-new": optional(limit, "The most that one run opens. Default: 5."),
});

/** `.github/api-steward.yml`. */
export const settingsSchema = z.strictObject({
  apis: optional(z.array(apiEntry), "Ids for schemas outside the standard layout, and facts about APIs."),
  ignore: optional(
    z.array(z.string().min(1, "must not be empty")),
    "Patterns, as in .gitignore, for files that are no APIs. They can still be imported.",
  ),
  "allow-hosts": optional(
    z.array(
      z.string().regex(/^[^/\s]+$/, "must be a host with no scheme or path, such as schemas.example.com"),
    ),
    "The hosts from which a remote $ref or ruleset may be fetched. Default: none.",
  ),
  "fail-on": optional(
    z.enum(["breaking", "dangerous", "never"]),
    "Which changes block on a line whose promise forbids breaks. Default: breaking.",
  ),
  rules: optional(
    z.record(z.string(), z.enum([...impacts, "error", "warning", "info", "off"])),
    "By a rule's id: breaking, dangerous or safe for a change; error, warning, info or off for a finding.",
  ),
  avro: optional(avro, "The repository's Avro mode, which wins over policy.avro in apx.yaml."),
  policy: optional(policy, "The organisation's rules that apx.yaml has no place for."),
  upgrades: optional(upgrades, "The pull requests that move this repository off deprecated APIs."),
  generated: optional(
    z.array(generatedEntry),
    "Committed output of `convert`, which `check` holds against its source.",
  ),
  consumers: optional(
    z.array(z.string().regex(/^\w[\w-]*\/(?!\.\.?$)[\w.-]+$/, "must be a repository, such as acme/shop")),
    "Repositories that use these APIs, as owner/name. A break or a deprecation lists those that it hits.",
  ),
  accept: optional(z.array(acceptEntry), "Deliberate breaks. A failed check prints the entries to paste."),
});

export type Settings = z.output<typeof settingsSchema>;
export type ApiEntry = z.output<typeof apiEntry>;
