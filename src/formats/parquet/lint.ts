import type { FindingFact } from "../../model/change.ts";
import { annotationFault } from "./annotations.ts";
import { type Column, pathOf } from "./column.ts";
import { lintRules } from "./rules.ts";
import { holdsEntries, isMap, repeatedPart } from "./shape.ts";

type Problem = [rule: keyof typeof lintRules, message: string];

/** Names are a matter of style only where a person wrote them, and not in a data file's footer. */
export function lintSchema(file: string, root: Column, isWritten: boolean): FindingFact[] {
  const findings: FindingFact[] = [];
  const report = ([rule, message]: Problem, place: string, { line }: Column): void => {
    findings.push({ rule, severity: lintRules[rule].level, message, place, file, line });
  };

  function visit(group: Column, parent: string): void {
    if (group.children.length === 0) {
      report(
        ["parquet-group-empty", `\`${parent || group.name}\` has no columns. Give it one.`],
        parent,
        group,
      );
    }
    const seen = new Set<string>();
    for (const column of group.children) {
      const place = pathOf(parent, column.name);
      for (const mark of [
        `name \`${column.name}\``,
        ...(column.id === undefined ? [] : [`field id ${column.id}`]),
      ]) {
        const message = `Two columns of \`${parent || group.name}\` have the ${mark}. Change one.`;
        if (seen.has(mark)) report(["parquet-duplicate-column", message], place, column);
        seen.add(mark);
      }
      for (const problem of problemsOf(column, group, place)) report(problem, place, column);
      if (isWritten && !/^[a-z_][a-z0-9_]*$/.test(column.name)) {
        report(["parquet-column-name", `The column \`${place}\` is not named in snake_case.`], place, column);
      }
      if (column.type === "group") visit(column, place);
    }
  }

  visit(root, "");
  return findings;
}

function* problemsOf(column: Column, parent: Column, place: string): Generator<Problem> {
  const { type, length, annotation } = column;
  const fault = annotationFault(column);
  if (fault) yield ["parquet-annotation-invalid", `The annotation of \`${place}\` is invalid: ${fault}`];
  if (type === "fixed_len_byte_array" && (length ?? 0) < 1) {
    yield ["parquet-type-incomplete", `\`${place}\` needs a length, as in \`fixed_len_byte_array(16)\`.`];
  }
  if (annotation?.name === "DECIMAL" && annotation.parameters.length === 0) {
    yield ["parquet-type-incomplete", `\`${place}\` needs a precision and a scale, as in \`DECIMAL(9,2)\`.`];
  }
  if (type !== "group" || column.children.length === 0) return;
  const repeated = repeatedPart(column);
  if (annotation?.name === "LIST" && !repeated) {
    yield [
      "parquet-nesting-invalid",
      `The list \`${place}\` must hold one repeated field, and nothing else.`,
    ];
  }
  const isEntry = isMap(parent) && annotation?.name === "MAP_KEY_VALUE";
  const hasKey = repeated && holdsEntries(repeated) && repeated.children[0]?.repetition === "required";
  if (isMap(column) && !isEntry && !hasKey) {
    const message = `The map \`${place}\` must hold one repeated group, of a required key and at most a value.`;
    yield ["parquet-nesting-invalid", message];
  }
}
