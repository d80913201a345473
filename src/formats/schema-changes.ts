import { type ChangeFact, impacts } from "../model/change.ts";
import { stringifyJson } from "../model/json.ts";
import { remember } from "../model/memo.ts";
import type { SchemaDifference, Usage } from "../schema/types.ts";
import { keyOf } from "../schema/values.ts";
import type { DocumentSet } from "./documents/document-set.ts";

/** One position of a schema in a contract. */
interface SchemaUse {
  usage: Usage;
  /** Such as `POST /invoices`. A lone schema has none. */
  operation?: string;
  /** Leads the message, as in "Request body: `sku` is now required". A lone schema has none. */
  subject?: string;
  /** Such as `POST /invoices request body`: the start of the place of an edit that is in no named schema. */
  place: string;
  /** Why a break at this position is allowed. */
  exempt?: string;
}

interface Sighting {
  difference: SchemaDifference;
  use: SchemaUse;
}

/** The sighting that speaks for a cause, and the operations of all. */
interface Cause extends Sighting {
  reached: Set<string | undefined>;
}

/** Gathers the differences met at many positions, and states each cause once for each direction. */
export class SchemaChanges {
  readonly #documents: Record<"old" | "new", Pick<DocumentSet, "lineOf">>;
  readonly #causes = new Map<string, Map<string, Cause>>();

  constructor(before: Pick<DocumentSet, "lineOf">, after: Pick<DocumentSet, "lineOf">) {
    this.#documents = { old: before, new: after };
  }

  add(differences: readonly SchemaDifference[], use: SchemaUse): void {
    const { client, direction } = use.usage;
    const causes = remember(this.#causes, `${client} ${direction}`, () => new Map<string, Cause>());
    for (const difference of differences) {
      const cause = remember(causes, editOf(difference), () => ({
        difference,
        use,
        reached: new Set<string>(),
      }));
      if (byWeight({ difference, use }, cause) < 0) Object.assign(cause, { difference, use });
      cause.reached.add(use.operation);
    }
  }

  async facts(): Promise<ChangeFact[]> {
    const facts: ChangeFact[] = [];
    for (const causes of this.#causes.values()) {
      for (const cause of causes.values()) facts.push(await this.#state(cause));
    }
    return withDistinctPlaces(facts);
  }

  async #state({ difference, use, reached }: Cause): Promise<ChangeFact> {
    const { rule, impact, addition, before, after, at, side } = difference;
    const example = impact === "breaking" ? await difference.example() : undefined;
    const rejectedBy = use.usage.client === "sends" ? "new" : "old";
    // The message and the example are those of the first operation.
    const operations = new Set([use.operation, ...reached]);
    return {
      rule,
      impact,
      ...(addition && { addition }),
      message: use.subject ? `${use.subject}: ${difference.describe()}` : difference.describe(),
      place: placeOf(difference, use) + (difference.branch ? ` (${difference.branch})` : ""),
      before,
      after,
      file: at.file,
      line: this.#documents[side].lineOf(at),
      side,
      operations: [...operations].filter((operation) => operation !== undefined),
      ...(example && { example: { direction: use.usage.direction, value: example.value, rejectedBy } }),
      ...(impact !== "safe" && use.exempt !== undefined && { exempt: use.exempt }),
    };
  }
}

/** The same edit in two branches of a union is two changes, to be accepted apart. The later are numbered. */
function withDistinctPlaces(facts: ChangeFact[]): ChangeFact[] {
  const counts = new Map<string, number>();
  const inOrder = facts.toSorted(
    (a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line,
  );
  for (const fact of inOrder) {
    const key = keyOf([fact.rule, fact.place, fact.before, fact.after]);
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    if (count > 1) fact.place += ` #${count}`;
  }
  return facts;
}

/** One edit of a type falls under two rules where the schema travels both as JSON and as text. */
function editOf({ rule, cause, at, side, before, after }: SchemaDifference): string {
  if (!rule.includes("-type-")) return cause;
  return stringifyJson([side, at.file, at.pointer, before, after]);
}

/**
 * The sighting that speaks for a cause is the gravest, and one that is not exempt if there is any; then the
 * shallowest, whose example is the smallest. The order of the document plays no part.
 */
function byWeight(a: Sighting, b: Sighting): number {
  return (
    impacts.indexOf(a.difference.impact) - impacts.indexOf(b.difference.impact) ||
    Number(a.use.exempt !== undefined) - Number(b.use.exempt !== undefined) ||
    a.difference.path.length - b.difference.path.length ||
    Number(a.use.place > b.use.place) - Number(a.use.place < b.use.place)
  );
}

function placeOf({ namedPlace, path }: SchemaDifference, { place, usage }: SchemaUse): string {
  if (namedPlace === undefined) return `${place} ${path}`.trim();
  // A webhook's request and an operation's request can share a schema, and are accepted apart.
  const swapped = usage.direction === (usage.client === "sends" ? "response" : "request");
  return swapped ? `${namedPlace} (client ${usage.client})` : namedPlace;
}
