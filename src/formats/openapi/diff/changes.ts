import type { ChangeFact } from "../../../model/change.ts";
import type { Located } from "../../../model/json.ts";
import { addressOf, type Spec } from "../read/spec.ts";

/** A change outside schemas, as it is met at one operation. */
interface Sighting extends Omit<ChangeFact, "file" | "line" | "operations" | "example"> {
  at: Located;
  operation: string;
  /** Tells two changes of one rule at one position apart. */
  detail: string;
}

/** States once what many operations share: a component, a path item's parameter, the document's security. */
export class ContractChanges {
  readonly #specs: Record<"old" | "new", Spec>;
  readonly #causes = new Map<string, { speaker: Sighting; operations: Set<string> }>();

  constructor(before: Spec, after: Spec) {
    this.#specs = { old: before, new: after };
  }

  add(sighting: Sighting): void {
    const { rule, impact, side, at, detail, operation } = sighting;
    const key = [rule, impact, side, addressOf(at), detail].join("\n");
    const cause = this.#causes.get(key) ?? { speaker: sighting, operations: new Set() };
    this.#causes.set(key, cause);
    cause.operations.add(operation);
    if (speaksBefore(sighting, cause.speaker)) cause.speaker = sighting;
  }

  facts(): ChangeFact[] {
    return [...this.#causes.values()].map(({ speaker, operations }) => {
      const { rule, impact, addition, message, place, before, after, at, side, exempt } = speaker;
      return {
        rule,
        impact,
        ...(addition && impact === "safe" && { addition }),
        message,
        place,
        before,
        after,
        file: at.file,
        line: this.#specs[side].documents.lineOf(at),
        side,
        operations: [...operations],
        ...(impact !== "safe" && exempt !== undefined && { exempt }),
      };
    });
  }
}

/** A change is exempt only if it is so everywhere, and its place does not depend on the document's order. */
function speaksBefore(a: Sighting, b: Sighting): boolean {
  const [aExempt, bExempt] = [a.exempt !== undefined, b.exempt !== undefined];
  return aExempt === bExempt ? a.place < b.place : bExempt;
}
