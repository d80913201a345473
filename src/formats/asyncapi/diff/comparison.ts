import type { ChangeFact, Skipped } from "../../../model/change.ts";
import type { Located } from "../../../model/json.ts";
import { createComparer } from "../../../schema/comparer.ts";
import type { SchemaComparer, SchemaDifference, Usage } from "../../../schema/types.ts";
import type { DiffOutcome } from "../../format.ts";
import { SchemaChanges } from "../../schema-changes.ts";
import type { Body } from "../contract.ts";
import type { Spec } from "../read/spec.ts";
import { changeRules, type RuleId } from "../rules.ts";

interface Change extends Pick<ChangeFact, "message" | "place" | "before" | "after" | "operations"> {
  /** Where it stands in the new version, or else where it stood in the old. */
  at: { new: Located } | { old: Located };
  impact?: ChangeFact["impact"];
}

/** Two versions of a document, and what has been found between them so far. */
export class Comparison {
  readonly before: Spec;
  readonly after: Spec;
  readonly schemaChanges: SchemaChanges;
  readonly #changes = new Map<string, ChangeFact>();
  readonly #skipped = new Set<string>();
  readonly #comparers = new Map<string, SchemaComparer>();

  constructor(before: Spec, after: Spec) {
    this.before = before;
    this.after = after;
    this.schemaChanges = new SchemaChanges(before.documents, after.documents);
  }

  /** A change with the `cause` of an earlier one only adds its operations to it. */
  report(rule: RuleId, { at, impact, ...change }: Change, cause = change.place): void {
    const key = [rule, cause, change.before, change.after].join("\n");
    const earlier = this.#changes.get(key);
    if (earlier) {
      earlier.operations = [...new Set([...earlier.operations, ...change.operations])];
      return;
    }
    const [side, spec, place] =
      "new" in at ? (["new", this.after, at.new] as const) : (["old", this.before, at.old] as const);
    const level = impact ?? changeRules.find(({ id }) => id === rule)?.level ?? "dangerous";
    const position = { side, file: place.file, line: spec.documents.lineOf(place) };
    const isAddition = level === "safe" && /-(added|relaxed)$/.test(rule);
    this.#changes.set(key, {
      rule,
      impact: level,
      ...change,
      ...position,
      ...(isAddition && { addition: true }),
    });
  }

  skip(reason: string): void {
    this.#skipped.add(reason);
  }

  compareSchemas(
    before: Omit<Body, "format">,
    after: Omit<Body, "format">,
    usage: Usage,
  ): readonly SchemaDifference[] {
    const key = `${before.dialect} ${after.dialect}`;
    const comparer =
      this.#comparers.get(key) ??
      createComparer(
        { dialect: before.dialect ?? "draft-07", resolve: this.before.resolve },
        { dialect: after.dialect ?? "draft-07", resolve: this.after.resolve },
      );
    this.#comparers.set(key, comparer);
    return comparer.compare(before.schema, after.schema, usage);
  }

  async outcome(): Promise<DiffOutcome> {
    const skipped = [...this.#skipped].map((reason): Skipped => ({ check: "breaking", reason }));
    return { changes: [...this.#changes.values(), ...(await this.schemaChanges.facts())], skipped };
  }
}
