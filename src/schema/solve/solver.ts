// Finds a value that several schemas accept, or shows that there is none. With `not(B)` among them, that
// answers whether B accepts every value of the others.
import { memoised } from "../../model/memo.ts";
import { type Reading, Validator } from "../accepts.ts";
import { type Budget, OutOfWork } from "../budget.ts";
import {
  type Constraint,
  flatten,
  isLogic,
  kindsIn,
  ofKinds,
  type Only,
  type Schema,
  schemaOf,
  Undecided,
} from "../constraints.ts";
import type { Congruence } from "../same/congruent.ts";
import { allKinds, Kind, numberKinds } from "../values.ts";
import { candidatesFor, kindsToTry } from "./candidates.ts";
import {
  isChoice,
  kindsInUnions,
  mostTelling,
  type Way,
  waysToFail,
  waysToMatch,
  waysToMeet,
} from "./choices.ts";
import { type Mentions, mentionsIn } from "./mentions.ts";
import { waysToOffend } from "./objects.ts";
import { firstFound, found, none, type Outcome, type Task, unknown } from "./outcome.ts";

const stepCost = 20;
const maxDepth = 250;

interface Search extends Omit<Task, "constraints"> {
  kind: number;
  schemas: readonly Schema[];
}

export class Solver {
  readonly #reading: Reading;
  readonly #congruence: Congruence;
  readonly #budget: Budget;
  readonly #validator: Validator;
  readonly #answers = new Map<string, Outcome>();
  /** The questions under way, and whether an inner one has relied on their having no answer. */
  readonly #open = new Map<string, boolean>();
  /** The answers of this run that are not values, in order. */
  #provisional: string[] = [];
  #depth = 0;

  constructor(reading: Reading, congruence: Congruence, budget: Budget) {
    this.#reading = reading;
    this.#congruence = congruence;
    this.#budget = budget;
    this.#validator = new Validator(reading, budget);
  }

  solve(schemas: readonly Schema[], hint = ""): Outcome {
    this.#depth = 0;
    this.#provisional = [];
    try {
      return this.#budget.ask(() => this.#solve(schemas, hint));
    } catch (error) {
      if (!(error instanceof OutOfWork)) throw error;
      this.#open.clear();
      this.#forgetFrom(0);
      return unknown(error.message);
    }
  }

  #spend(work: number): void {
    if (this.#depth > maxDepth) throw new OutOfWork();
    this.#budget.spend(work);
  }

  #forgetFrom(index: number): void {
    for (const key of this.#provisional.splice(index)) this.#answers.delete(key);
  }

  #solve(schemas: readonly Schema[], name: string): Outcome {
    this.#spend(1);
    // An object looks the same under any name, so all its uses share one answer.
    const hint = name !== "" && schemas.some(isObjectOnly) ? "" : name;
    const ids =
      schemas.length === 1 ? schemas[0]?.id : [...new Set(schemas.map(({ id }) => id))].sort().join();
    const key = `${ids} ${hint}`;
    const known = this.#answers.get(key);
    if (known) return known;
    // Values are finite, so the smallest one never holds another answer to the same question.
    if (this.#open.has(key)) return (this.#open.set(key, true), none);
    this.#open.set(key, false);
    const mark = this.#provisional.length;
    const outcome = this.#solveAnew(schemas, hint);
    if (this.#open.get(key) && outcome.is !== "none") this.#forgetFrom(mark);
    this.#open.delete(key);
    this.#answers.set(key, outcome);
    if (outcome.is !== "found") this.#provisional.push(key);
    return outcome;
  }

  #solveAnew(schemas: readonly Schema[], hint: string): Outcome {
    for (const [first] of schemas.filter(({ written }) => !written).map((schema) => schema.constraints)) {
      if (first?.is === "not" && schemas.some((other) => this.#congruence.schemas(other, first.schema)))
        return none;
    }
    const constraints = constraintsOf(schemas);
    let mentions: Mentions | undefined;
    const shared = {
      schemas,
      hint,
      mentions: () => (mentions ??= mentionsIn(schemas)),
      solve: this.#solve.bind(this),
    };
    const possible = this.#reading.text ? allKinds : kindsInUnions(constraints);
    return firstFound(kindsToTry(constraints), (kind) =>
      !(kind & possible) || this.#isCoveredAsText(constraints, kind)
        ? none
        : this.#search({ ...shared, kind }, constraints, new Set()),
    );
  }

  /** A version that takes any string takes the text of any number or boolean. */
  #isCoveredAsText(constraints: readonly Constraint[], kind: number): boolean {
    if (!this.#reading.text || !(kind & (numberKinds | Kind.boolean))) return false;
    return constraints.some(
      (each) =>
        each.is === "not" && !each.origin && this.#solve([anyString, schemaOf(each)], "").is === "none",
    );
  }

  /** Tries the simplest values, and makes a choice only where one of them went wrong. */
  #search(search: Search, constraints: readonly Constraint[], decided: ReadonlySet<Constraint>): Outcome {
    if (!(kindsIn(constraints) & search.kind)) return none;
    this.#depth++;
    this.#spend(stepCost + constraints.length / 2);
    const choices = constraints.filter((each) => isChoice(each) && !decided.has(each));
    const task: Task = { ...search, constraints: constraints.filter((each) => !isChoice(each)) };
    try {
      const { outcome, miss } = this.#tryCandidates(search, task, choices, decided.size > 0);
      if (outcome.is !== "unknown" || choices.length === 0) return outcome;
      const unmet = miss ? choices.filter((choice) => !this.#validator.holds(choice, miss.value)) : [];
      const decide = (choice: Constraint): Outcome => {
        const { ways, doubt } = this.#waysFor(choice, task, constraints);
        const next = new Set(decided).add(choice);
        const chosen = firstFound(ways, (way) => {
          const added = way.flatMap((each) => (each.is === "all" ? constraintsOf(each.schemas) : [each]));
          this.#spend(1 + added.length / 4);
          if (!(kindsIn(added) & search.kind)) return none;
          return this.#search(search, [...new Set([...constraints, ...added])], next);
        });
        if (chosen.is !== "none" || !doubt) return chosen;
        // Another choice may rule out the ways that could not be listed.
        const other = choices.find(isLogic);
        return other ? decide(other) : doubt;
      };
      return decide(mostTelling(unmet.length > 0 ? unmet : choices));
    } catch (error) {
      if (error instanceof Undecided) return unknown(error.message);
      throw error;
    } finally {
      this.#depth--;
    }
  }

  /** `miss` is a value that meets the task but not all of the choices that are left. */
  #tryCandidates(
    search: Search,
    task: Task,
    choices: Constraint[],
    hasChosen: boolean,
  ): { outcome: Outcome; miss?: { value: unknown } } {
    const { values, otherwise } = candidatesFor(task, search.kind);
    let miss: { value: unknown } | undefined;
    let doubt: Outcome | undefined;
    for (const value of values) {
      this.#spend(1);
      try {
        if (!task.constraints.every((constraint) => this.#validator.holds(constraint, value))) continue;
        // Where there never was a choice, the task is all that the schemas say.
        const isWhole = !hasChosen && choices.length === 0;
        if (isWhole || search.schemas.every((schema) => this.#validator.accepts(schema, value)))
          return { outcome: found(value) };
        miss ??= { value };
        if (choices.length > 0 && otherwise.is !== "none") break;
      } catch (error) {
        if (!(error instanceof Undecided)) throw error;
        doubt = unknown(error.message);
      }
    }
    return { outcome: doubt ?? otherwise, miss };
  }

  #waysFor(
    choice: Constraint,
    task: Task,
    held: readonly Constraint[],
  ): { ways: Iterable<Way>; doubt?: Outcome } {
    if (choice.is === "union") return { ways: waysToMatch(choice, this.#reading) };
    if (choice.is === "condition") return { ways: waysToMeet(choice) };
    if (choice.is === "fails") return waysToOffend(task, choice.constraint as Only<"others" | "names">);
    return { ways: waysToFail((choice as Only<"not">).schema, held, this.#reading, this.#congruence) };
  }
}

function constraintsOf(schemas: readonly Schema[]): readonly Constraint[] {
  if (schemas.length === 1) return flatten(schemas[0] as Schema);
  const constraints = new Set<Constraint>();
  for (const schema of schemas) for (const constraint of flatten(schema)) constraints.add(constraint);
  return [...constraints];
}

/** By its `type`, or by that of each branch. */
const isObjectOnly = memoised(
  (schema: Schema) => (kindsIn(flatten(schema)) & kindsInUnions(flatten(schema))) === Kind.object,
);
const anyString = schemaOf(ofKinds(Kind.string));
