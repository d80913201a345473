import { type Catalogue, type Impact, type Rule, rulesOf, type Severity } from "../../model/change.ts";

/** A rule's level is its impact under the default policy. */
const changeRules = {
  "parquet-required-column-added": {
    level: "breaking",
    purpose: "A required column was added, for which old files have no values.",
    example: "`required int32 weight;` is new.",
    cure: "Add it as optional.",
  },
  "parquet-column-added": {
    level: "safe",
    purpose: "An optional or repeated column was added, which is empty in old files.",
    example: "`optional int32 weight;` is new.",
    cure: "Nothing: release it as a minor version.",
  },
  "parquet-column-removed": {
    level: "breaking",
    purpose: "A column was removed or renamed, so queries that select it fail.",
    example: "`optional binary note (STRING);` is deleted.",
    cure: "Keep it, and write nulls.",
  },
  "parquet-type-changed": {
    level: "breaking",
    purpose:
      "A column's physical type or structure changed, so old and new files cannot be read as one table.",
    example: "`int32` becomes `int64`.",
    cure: "Add an optional column of the new type.",
  },
  "parquet-annotation-changed": {
    level: "breaking",
    purpose: "A column's logical type changed, so the same bytes mean something else.",
    example: "`TIMESTAMP_MILLIS` becomes `TIMESTAMP_MICROS`.",
    cure: "Add an optional column with the new annotation.",
  },
  "parquet-column-became-required": {
    level: "breaking",
    purpose: "An optional column became required, though old files may hold nulls in it.",
    example: "`optional` becomes `required`.",
    cure: "Keep it optional.",
  },
  "parquet-column-became-optional": {
    level: "dangerous",
    purpose: "A required column became optional, so readers may meet nulls for the first time.",
    example: "`required` becomes `optional`.",
    cure: "Make sure that readers handle nulls before any is written.",
  },
  "parquet-field-id-changed": {
    level: "dangerous",
    purpose: "A column's field id changed or went, so readers that match by id, as Iceberg does, lose it.",
    example: "`= 3` becomes `= 4`.",
    cure: "Keep the id.",
  },
} satisfies Catalogue<Impact>;

export const lintRules = {
  "parquet-duplicate-column": {
    level: "error",
    purpose: "Two columns of one group have the same name or field id.",
    example: "`id` is declared twice.",
    cure: "Remove or rename one.",
  },
  "parquet-group-empty": {
    level: "error",
    purpose: "A message or a group has no columns, which writers refuse.",
    example: "`optional group extra {}`",
    cure: "Give it a column, or remove it.",
  },
  "parquet-annotation-invalid": {
    level: "error",
    purpose: "An annotation is unknown, has wrong parameters, or does not fit its column's type.",
    example: "`int32 name (STRING)`",
    cure: "Use the annotation or the type that the message names.",
  },
  "parquet-nesting-invalid": {
    level: "error",
    purpose: "A LIST or MAP group has a structure that no version of the format allows.",
    example: "A LIST group has two children.",
    cure: "Give it the structure that the message describes.",
  },
  "parquet-type-incomplete": {
    level: "warning",
    purpose: "A type lacks its length or precision, which APX allows, but no writer can use.",
    example: "`binary price (DECIMAL)`",
    cure: "State it, as in `DECIMAL(9,2)`.",
  },
  "parquet-column-name": {
    level: "warning",
    purpose:
      "A column in a written schema is not named in snake_case, which APX requires, and engines differ on case.",
    example: "`optional int32 unitPrice;`",
    cure: "Rename it before the first release, or turn this rule off.",
  },
} satisfies Catalogue<Severity>;

export type ChangeRule = keyof typeof changeRules;

export const rules: readonly Rule[] = rulesOf(changeRules, lintRules);
