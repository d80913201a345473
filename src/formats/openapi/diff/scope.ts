import type { Impact } from "../../../model/change.ts";
import type { Located } from "../../../model/json.ts";
import { capitalize } from "../../../model/words.ts";
import type { SchemaComparer, SchemaDifference, Usage } from "../../../schema/types.ts";
import type { SchemaChanges } from "../../schema-changes.ts";
import type { Spec } from "../read/spec.ts";
import type { RuleId } from "../rules.ts";
import type { ContractChanges } from "./changes.ts";

/** What one diff shares among all operations. */
export interface Comparison {
  before: Spec;
  after: Spec;
  today: string;
  acrossLines?: boolean;
  comparer: SchemaComparer;
  schemaChanges: SchemaChanges;
  contractChanges: ContractChanges;
}

/** The part of an operation that is being compared. */
export interface Scope {
  comparison: Comparison;
  operation: string;
  /** The words that lead from the operation to here, such as "response 200 header `ETag`". */
  subject: string;
  /** The same for fingerprints, starting with the operation. */
  place: string;
  direction: "request" | "response";
  client: Usage["client"];
  exempt?: string;
}

export interface Observation {
  rule: RuleId;
  impact: Impact;
  /** Finishes the sentence that the scope's subject starts. */
  says: string;
  at: Located;
  /** By default, "new". */
  side?: "old" | "new";
  addition?: boolean;
  before?: unknown;
  after?: unknown;
}

export function within(scope: Scope, subject: string, place = subject.replaceAll("`", "")): Scope {
  return { ...scope, subject: `${scope.subject} ${subject}`.trim(), place: `${scope.place} ${place}` };
}

/** The scope of the answer to a request, or of a call back: the client's role is the other one. */
export function turned(scope: Scope, direction: Scope["direction"]): Scope {
  return { ...scope, direction, client: scope.client === "sends" ? "receives" : "sends" };
}

/** The impact of allowing less: it hurts only a client that sends. */
export function narrowing({ client }: Scope): Impact {
  return client === "sends" ? "breaking" : "safe";
}

/** The impact of guaranteeing less: it hurts only a client that receives. */
export function widening({ client }: Scope): Impact {
  return client === "receives" ? "breaking" : "safe";
}

export function report(scope: Scope, { says, side = "new", ...observation }: Observation): void {
  const { comparison, subject, place, operation, exempt } = scope;
  const message = capitalize(`${subject} ${says}`.trim().replace(/\s+/g, " "));
  comparison.contractChanges.add({ ...observation, message, side, place, operation, exempt, detail: says });
}

export function compareSchemas(
  scope: Scope,
  before: Located | undefined,
  after: Located | undefined,
  encoding: Usage["encoding"],
  concerns?: (difference: SchemaDifference) => boolean,
): void {
  if (!before && !after) return;
  const { comparison, operation, subject, place, direction, client, exempt } = scope;
  const usage = { direction, client, encoding };
  const all = comparison.comparer.compare(before, after, usage);
  const differences = concerns ? all.filter(concerns) : all;
  if (differences.length === 0) return;
  comparison.schemaChanges.add(differences, {
    usage,
    operation,
    subject: capitalize(subject),
    place,
    exempt,
  });
}
