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
