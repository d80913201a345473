import type { ChangeFact, Impact } from "../../model/change.ts";
import { pathOf } from "./column.ts";
import type { ChangeRule } from "./rules.ts";
import type { Shape } from "./shape.ts";

interface Version {
  file: string;
  shape: Shape;
}

type Difference = Pick<ChangeFact, "message" | "place" | "before" | "after" | "line" | "addition"> & {
  rule: ChangeRule;
  impact: Impact;
};

/** Columns are matched by name, as readers match them, so their order and the message's name are free. */
export function diffSchemas(
  before: Version,
  after: Version,
  additiveOnly: boolean | undefined,
): ChangeFact[] {
  const setting = additiveOnly === false ? undefined : "policy.parquet.allow_additive_nullable_only: true";
  return [...diffParts(before.shape, after.shape, "")].map((difference) => {
    const isWaived = additiveOnly === false && difference.rule === "parquet-required-column-added";
    const impact = isWaived ? "dangerous" : difference.impact;
    const isRemoval = difference.rule === "parquet-column-removed";
    return {
      ...difference,
      impact,
      file: (isRemoval ? before : after).file,
      side: isRemoval ? "old" : "new",
      operations: [],
      setting: impact === "breaking" ? setting : undefined,
      isDefaultSetting: additiveOnly === undefined,
    };
  });
}

function* diffParts(before: Shape, after: Shape, parent: string): Generator<Difference> {
  for (const [name, old] of before.parts) {
    const [place, current] = [pathOf(parent, name), after.parts.get(name)];
    const message = `The column \`${place}\` is removed`;
    if (current) yield* diffColumn(old, current, place);
    else yield { rule: "parquet-column-removed", impact: "breaking", message, place, line: old.line };
  }
  for (const [name, { isOptional, isRepeated, line }] of after.parts) {
    if (before.parts.has(name)) continue;
    const place = pathOf(parent, name);
    if (isOptional || isRepeated) {
      const message = `The ${isOptional ? "optional" : "repeated"} column \`${place}\` is added`;
      yield { rule: "parquet-column-added", impact: "safe", addition: true, message, place, line };
    } else {
      const message = `The required column \`${place}\` is added, and old files have no values for it`;
      yield { rule: "parquet-required-column-added", impact: "breaking", message, place, line };
    }
  }
}

function* diffColumn(old: Shape, current: Shape, place: string): Generator<Difference> {
  const at = { place, line: current.line };
  const changed = (
    rule: ChangeRule,
    impact: Impact,
    what: string,
    before: unknown,
    after: unknown,
  ): Difference => {
    const [from, to] = [before, after].map((value) =>
      value === undefined ? "none" : `\`${String(value)}\``,
    );
    return {
      ...at,
      rule,
      impact,
      before,
      after,
      message: `The ${what} of \`${place}\` changes from ${from} to ${to}`,
    };
  };
  if (old.type !== current.type) {
    yield changed("parquet-type-changed", "breaking", "type", describe(old), describe(current));
    // What made it a list also decided whether it is optional.
    if (old.isRepeated || current.isRepeated) return;
  } else if (old.annotation !== current.annotation) {
    yield changed("parquet-annotation-changed", "breaking", "annotation", old.annotation, current.annotation);
  }
  if (old.isOptional && !current.isOptional) {
    const message = `The column \`${place}\` becomes required, and old files may hold nulls in it`;
    yield { ...at, rule: "parquet-column-became-required", impact: "breaking", message };
  } else if (current.isOptional && !old.isOptional) {
    const message = `The column \`${place}\` becomes optional, so readers may meet nulls`;
    yield { ...at, rule: "parquet-column-became-optional", impact: "dangerous", message };
  }
  if (old.id !== undefined && old.id !== current.id) {
    yield changed("parquet-field-id-changed", "dangerous", "field id", old.id, current.id);
  }
  if (old.type === current.type) yield* diffParts(old, current, place);
}

function describe({ type, annotation }: Shape): string {
  return annotation === undefined ? type : `${type} (${annotation})`;
}
