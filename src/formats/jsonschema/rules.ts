import type { Rule } from "../../model/change.ts";

export const lintRules = {
  invalid: {
    id: "jsonschema-invalid",
    level: "error",
    purpose: "A schema breaks its draft's metaschema, so validators refuse it or ignore the keyword.",
    example: "`required: true` on a property, where `required` must list names.",
    cure: "Correct the keyword, or name the draft that it belongs to in `$schema`.",
  },
  pattern: {
    id: "jsonschema-invalid-pattern",
    level: "warning",
    purpose:
      "A pattern is no ECMAScript regular expression, so many validators refuse it and it cannot be compared.",
    example: "`pattern: (?i)^abc$`.",
    cure: "Write it in ECMAScript's syntax.",
  },
} as const satisfies Record<string, Rule>;

export const definitionRules = {
  removed: {
    id: "data-definition-removed",
    level: "breaking",
    purpose: "A file of definitions lost one, so references to it and code made from it stop working.",
    example: "`$defs/Order` is renamed to `$defs/Purchase`.",
    cure: "Keep the old name, as a `$ref` to the new one.",
  },
  added: {
    id: "data-definition-added",
    level: "safe",
    purpose: "A file of definitions gained one.",
    example: "`$defs/Refund` is new.",
    cure: "Nothing: it asks for a minor version.",
  },
} as const satisfies Record<string, Rule>;
