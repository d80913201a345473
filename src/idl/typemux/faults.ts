import { SchemaError } from "../../model/errors.ts";
import type { Place } from "../model.ts";

/** Gathers errors, so that one reading reports them all. */
export class Faults {
  readonly #errors: SchemaError[] = [];

  add(at: Place, reason: string): void {
    this.#errors.push(new SchemaError(reason, at));
  }

  attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      this.#errors.push(error);
    }
  }

  throwAny(): void {
    const [first, ...others] = this.#errors;
    if (first) throw new SchemaError(first.reason, first.position, others);
  }
}
