import type { Rule } from "../model/change.ts";
import { pinRules } from "../model/ends.ts";

/** The rules that hold for every format. */
export const coreRules: readonly Rule[] = [
  {
    id: "api-removed",
    level: "breaking",
    purpose: "An API, or one of its root files, is gone while consumers may still use it.",
    example: "`openapi/billing/invoices/v1` is deleted, or renamed to `v2`.",
    cure: "Keep it, deprecate it with a sunset date, and delete it once that date has passed.",
  },
  {
    id: "api-added",
    level: "safe",
    purpose: "An API has a further root file, which asks for a minor version.",
    example: "`refunds.yaml` joins `invoices.yaml` in `openapi/billing/invoices/v1`.",
    cure: "Nothing to do.",
  },
  {
    id: "schema-unreadable",
    level: "error",
    purpose:
      "A schema does not parse, or a reference or import leads nowhere, so nothing can be promised of it.",
    example: "`$ref: '#/components/schemas/Invoce'` names a schema that does not exist.",
    cure: "Correct the line that the message names.",
  },
  {
    id: "generated-file-drift",
    level: "error",
    purpose: "A committed file is not what its source generates, so its readers are told another contract.",
    example: "A field is added to `main.tsp`, and the committed `openapi.yaml` lacks it.",
    cure: "Run the `convert` command that the message gives, and commit the result.",
  },
  {
    id: "lifecycle-moved-backward",
    level: "error",
    purpose: "A lifecycle moves back, which withdraws what consumers were told.",
    example: "`lifecycle: stable` becomes `lifecycle: beta`.",
    cure: "Undo the move, or accept it where the earlier lifecycle was a mistake.",
  },
  {
    id: "lifecycle-v0-stable",
    level: "error",
    purpose: "A v0 line is declared stable, though v0 means that anything may change.",
    example: "`proto/payments/ledger/v0` has `lifecycle: stable`.",
    cure: "Declare it experimental or beta, and publish the stable API as v1.",
  },
  {
    id: "successor-unusable",
    level: "error",
    purpose: "The named successor does not exist or is itself sunset, so consumers have nowhere to go.",
    example: "`successor: openapi/billing/invoices/v2`, where there is no v2.",
    cure: "Name an API that is served. Where it lives in another repository, accept the finding.",
  },
  {
    id: "sunset-notice-too-short",
    level: "error",
    purpose:
      "Consumers get fewer days between deprecation and sunset than `policy.sunset-notice-days` asks for.",
    example: "With 90 days asked for, an API is deprecated today with a sunset date next month.",
    cure: "Move the sunset date to the one that the message gives, or later.",
  },
  {
    id: "deprecated-api-extended",
    level: "warning",
    purpose: "A deprecated API gains a feature, which draws consumers to a line that will end.",
    example: "A new operation appears in a deprecated v1.",
    cure: "Add the feature to the successor.",
  },
  {
    id: "sunset-api-edited",
    level: "error",
    purpose: "A sunset API's own files are edited, though it has no more releases.",
    example: "A field is added to a v1 that is switched off.",
    cure: "Undo the edit, or delete the API.",
  },
  {
    id: pinRules.sunset,
    level: "error",
    purpose: "A change adds or moves a pin of an API that is switched off.",
    example: "`apx.lock` gains `proto/payments/ledger/v1`, whose sunset date has passed.",
    cure: "Pin its successor: `api-steward upgrade --eol` does that.",
  },
  {
    id: pinRules.deprecated,
    level: "warning",
    purpose: "A change adds or moves a pin of an API that is going to end.",
    example: "`package.json` gains the package of a deprecated v1.",
    cure: "Pin its successor, or plan to before the sunset date.",
  },
  {
    id: pinRules.unreadable,
    level: "error",
    purpose: "A change leaves a file of pins invalid, so that nothing can be said of them.",
    example: "An entry of `api.yaml` has no `version`.",
    cure: "Correct the line that the message names.",
  },
];
