import { type Catalogue, type Impact, type Rule, rulesOf, type Severity } from "../../model/change.ts";

/** A rule's level is its usual impact under BACKWARD. The mode decides each case. */
const changeRules = {
  "avro-required-field-added": {
    level: "breaking",
    purpose: "A field with no default was added, so new readers cannot read old data.",
    example: '`{"name": "weight", "type": "int"}` is new.',
    cure: "Give the field a default.",
  },
  "avro-field-added": {
    level: "safe",
    purpose: "A field with a default was added, which stands in where data lacks it.",
    example: '`{"name": "weight", "type": "int", "default": 0}` is new.',
    cure: "Nothing: release it as a minor version.",
  },
  "avro-required-field-removed": {
    level: "dangerous",
    purpose:
      "A field with no default was removed, so old readers cannot read new data: a break under FORWARD and FULL.",
    example: "The field `weight` is deleted.",
    cure: "Release a default for it first, and remove it once readers have that.",
  },
  "avro-field-removed": {
    level: "dangerous",
    purpose: "A field with a default was removed, so old readers see only that default from now on.",
    example: "The field `note` is deleted.",
    cure: "Make sure that no reader needs its value.",
  },
  "avro-field-renamed": {
    level: "safe",
    purpose: "A field was renamed through an alias, which only the schema that has the alias knows.",
    example: '`mass` becomes `weight`, with `"aliases": ["mass"]`.',
    cure: "Under FORWARD and FULL, keep the old name.",
  },
  "avro-type-changed": {
    level: "breaking",
    purpose: "A type changed to one that cannot read it.",
    example: "`long` becomes `int`.",
    cure: "Add a field of the new type, with a default.",
  },
  "avro-type-promoted": {
    level: "safe",
    purpose: "A type changed to one that reads it; old readers may be unable to read the new one.",
    example: "`int` becomes `long`.",
    cure: "Under FORWARD and FULL, add a new field instead.",
  },
  "avro-type-renamed": {
    level: "breaking",
    purpose: "A record, enum or fixed type has another name, and readers match types by name.",
    example: "`Crate` becomes `Box`.",
    cure: "List the old name under `aliases`.",
  },
  "avro-namespace-changed": {
    level: "dangerous",
    purpose:
      "A type moved to another namespace, which resolution ignores, but generated code and some libraries do not.",
    example: "`depot.Crate` becomes `stock.Crate`.",
    cure: "List the old full name under `aliases`.",
  },
  "avro-enum-symbol-removed": {
    level: "breaking",
    purpose: "An enum lost a symbol that old data may hold.",
    example: "`LARGE` is deleted.",
    cure: "Keep the symbol, or give the enum a `default`.",
  },
  "avro-enum-symbol-added": {
    level: "safe",
    purpose: "An enum gained a symbol, which old readers can read only if their enum has a default.",
    example: "`HUGE` is new.",
    cure: "Under FORWARD and FULL, release a `default` for the enum first.",
  },
  "avro-union-branch-removed": {
    level: "breaking",
    purpose: "A union lost a branch that old data may hold.",
    example: '`["null", "string"]` becomes `"string"`.',
    cure: "Keep the branch.",
  },
  "avro-union-branch-added": {
    level: "safe",
    purpose: "A union gained a branch, which old readers cannot read.",
    example: '`"string"` becomes `["null", "string"]`.',
    cure: "Under FORWARD and FULL, add a new field instead.",
  },
  "avro-fixed-size-changed": {
    level: "breaking",
    purpose: "A fixed type has another size, so neither side reads the other.",
    example: "`size` goes from 16 to 32.",
    cure: "Add a field of a new fixed type.",
  },
  "avro-logical-type-changed": {
    level: "breaking",
    purpose:
      "The same bytes now mean something else. Where only one side has a logical type, this is dangerous.",
    example: "A decimal's `scale` goes from 2 to 4.",
    cure: "Add a field with the new logical type.",
  },
  "avro-default-added": {
    level: "safe",
    purpose: "A field or an enum gained a default.",
    example: '`"default": 0` is new.',
    cure: "Nothing: release it as a minor version.",
  },
  "avro-default-changed": {
    level: "dangerous",
    purpose: "A default changed or went, so data that lacks the value is read otherwise.",
    example: "`default` goes from 0 to 1.",
    cure: "Keep the default while such data exists.",
  },
  "avro-schema-removed": {
    level: "breaking",
    purpose: "A type that nothing else holds was removed from the API, so its data has no schema.",
    example: "`pallet.avsc` is deleted from the line's folder.",
    cure: "Keep it until the next API line.",
  },
  "avro-schema-added": {
    level: "safe",
    purpose: "The API gained a type that stands alone.",
    example: "`pallet.avsc` is new.",
    cure: "Nothing: release it as a minor version.",
  },
  "avro-message-removed": {
    level: "breaking",
    purpose: "A protocol lost a message that old clients send.",
    example: "The message `ship` is deleted.",
    cure: "Keep it until the next API line.",
  },
  "avro-message-added": {
    level: "safe",
    purpose: "A protocol gained a message.",
    example: "The message `track` is new.",
    cure: "Nothing: release it as a minor version.",
  },
  "avro-one-way-changed": {
    level: "breaking",
    purpose: "A message became one-way or ceased to be, so one end waits for a response or gets a stray one.",
    example: '`"one-way": true` is new.',
    cure: "Add a new message instead.",
  },
} satisfies Catalogue<Impact>;

export const lintRules = {
  "avro-schema-invalid": {
    level: "error",
    purpose: "The schema breaks a rule of the specification, so libraries refuse it.",
    example: "An enum has no symbols.",
    cure: "Correct what the message names.",
  },
  "avro-name-invalid": {
    level: "error",
    purpose: "A name, namespace or symbol has characters that Avro forbids.",
    example: "A field is called `unit-price`.",
    cure: "Use letters, digits and `_`, and start with no digit.",
  },
  "avro-duplicate": {
    level: "error",
    purpose: "A field, symbol or union branch appears twice.",
    example: '`["string", "string"]`',
    cure: "Remove or rename one.",
  },
  "avro-default-invalid": {
    level: "error",
    purpose: "A default is no value of its type, so readers fail where they need it.",
    example: '`"type": "int", "default": "0"`',
    cure: "Correct the default or the type.",
  },
  "avro-default-not-first-branch": {
    level: "error",
    purpose: "A union's default does not fit its first branch, which avsc and Avro before 1.12 refuse.",
    example: '`"type": ["string", "null"], "default": null`',
    cure: "Put the default's branch first.",
  },
  "avro-type-used-early": {
    level: "error",
    purpose: "A type is used before its definition in the same schema, which most libraries refuse.",
    example: "The first field is an `Address`, and the second defines it.",
    cure: "Move the definition to the first use.",
  },
  "avro-type-ambiguous": {
    level: "warning",
    purpose: "Two files that are equally near define a type that a third one uses.",
    example: "`a/money.avsc` and `b/money.avsc` both define `Money`.",
    cure: "Remove or rename one, or move the right one next to its user.",
  },
  "avro-logical-type-ignored": {
    level: "warning",
    purpose: "A logical type is invalid or misplaced, so readers silently use the underlying type.",
    example: '`{"type": "string", "logicalType": "date"}`',
    cure: "Put it on the type that it belongs on, with valid parameters.",
  },
} satisfies Catalogue<Severity>;

export type ChangeRule = keyof typeof changeRules;

export const rules: readonly Rule[] = rulesOf(changeRules, lintRules);
