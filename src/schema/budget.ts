// Work is counted, not timed, so that an answer is the same on every machine. A step is about a microsecond.
import { Undecided } from "./constraints.ts";
import { matches, TooSlow } from "./strings/match.ts";
import { parsePattern } from "./strings/syntax.ts";

const mostSteps = 400_000;
const fewestSteps = 500;
/** A question that is answered within this many steps costs the later ones nothing. */
const freeSteps = 10_000;
const stepsToHalve = 500_000;
const maxSlowPatterns = 4;

export class OutOfWork extends Error {
  constructor() {
    super("the schemas have too many combinations to go through");
  }
}

/** Bounds each question, and all together: hard ones leave less for those that follow, and easy ones never run out. */
export class Budget {
  #left = Infinity;
  #overspent = 0;
  #slowPatterns = 0;

  /** Throws OutOfWork where the question takes too many steps. One that is asked meanwhile has its own. */
  ask<Answer>(question: () => Answer): Answer {
    const outer = this.#left;
    const allowed = Math.max(fewestSteps, mostSteps / 2 ** Math.floor(this.#overspent / stepsToHalve));
    this.#left = allowed;
    try {
      return question();
    } finally {
      const spent = allowed - this.#left;
      if (spent > Math.min(freeSteps, allowed)) this.#overspent += spent;
      this.#left = outer;
    }
  }

  spend(steps: number): void {
    if ((this.#left -= steps) < 0) throw new OutOfWork();
  }

  /** Each pattern that runs out of steps is costly, so after a few, those that might are not tried. */
  matches(source: string, text: string): boolean {
    if (this.#slowPatterns >= maxSlowPatterns && parsePattern(source)?.tame === false) {
      throw new Undecided("too many patterns take too long to match");
    }
    try {
      return matches(source, text);
    } catch (error) {
      if (error instanceof TooSlow) this.#slowPatterns++;
      throw error;
    }
  }
}
