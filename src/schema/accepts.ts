import { isObject, type JsonObject } from "../model/json.ts";
import { type Budget, OutOfWork } from "./budget.ts";
import { type Constraint, flatten, measuredKinds, type Only, type Schema, Undecided } from "./constraints.ts";
import { covers } from "./members.ts";
import { fitsFormat } from "./strings/formats.ts";
import { byKey, isMultiple, isNumeric, keyOf, kindOf, type Numeric, textReadings } from "./values.ts";

/** The choices that there are in reading a schema. */
export interface Reading {
  /** Whether scalars travel as text, so that a schema accepts a value if it accepts any reading of its text. */
  text: boolean;
  /** Whether a value must match exactly one branch. */
  isExclusive(union: Only<"union">): boolean;
}

/** Validates values against the normal form. Its methods throw Undecided where it cannot tell. */
export class Validator {
  readonly #reading: Reading;
  readonly #budget: Budget;
  /** The unions and conditions being checked, since a parent that lists its subtypes is part of each. */
  readonly #open: { constraint: Constraint; value: unknown }[] = [];

  constructor(reading: Reading, budget: Budget) {
    this.#reading = reading;
    this.#budget = budget;
  }

  /** A question of its own, where the other methods serve one that is under way. */
  check(constraints: readonly Constraint[], value: unknown): boolean {
    try {
      return this.#budget.ask(() => this.#meets(constraints, value, false));
    } catch (error) {
      throw error instanceof OutOfWork ? new Undecided(error.message) : error;
    }
  }

  /** With `asText`, any reading of each scalar will do. */
  accepts(schema: Schema, value: unknown, asText = false): boolean {
    if (!asText) return this.#acceptsAsIs(schema, value, false);
    return textReadings(value).some((reading) => this.#acceptsAsIs(schema, reading, true));
  }

  #acceptsAsIs(schema: Schema, value: unknown, asText: boolean): boolean {
    return this.#meets(flatten(schema), value, asText);
  }

  #meets(constraints: readonly Constraint[], value: unknown, asText: boolean): boolean {
    this.#budget.spend(1 + (constraints.length >> 4));
    for (const constraint of constraints) if (!this.holds(constraint, value, asText)) return false;
    return true;
  }

  holds(constraint: Constraint, value: unknown, asText = false): boolean {
    switch (constraint.is) {
      case "type":
        return (constraint.kinds & kindOf(value)) !== 0;
      case "enum":
        return constraint.values.has(keyOf(value));
      case "bound":
        return !(measuredKinds[constraint.measure] & kindOf(value)) || isWithin(constraint, sizeOf(value));
      case "multipleOf":
        return !isNumeric(value) || isMultiple(value, constraint.factor);
      case "pattern":
        return typeof value !== "string" || this.#budget.matches(constraint.source, value);
      case "format":
        return fitsFormat(constraint.name, value);
      case "fails":
        return !this.holds(constraint.constraint, value, asText);
      case "unknown":
        throw new Undecided(constraint.reason);
      case "all":
        return constraint.schemas.every((schema) => this.#acceptsAsIs(schema, value, asText));
      case "union":
      case "condition":
      case "not":
        this.#budget.spend(this.#open.length >> 3);
        if (this.#open.some((open) => open.constraint === constraint && open.value === value)) return true;
        this.#open.push({ constraint, value });
        try {
          return this.#holdsLogic(constraint, value, asText);
        } finally {
          this.#open.pop();
        }
      default:
        if (Array.isArray(value)) return this.#holdsOfArray(constraint, value, asText);
        return !isObject(value) || this.#holdsOfObject(constraint, value, asText);
    }
  }

  #holdsLogic(constraint: Only<"union" | "condition" | "not">, value: unknown, asText: boolean): boolean {
    const passes = (schema: Schema): boolean => this.#acceptsAsIs(schema, value, asText);
    if (constraint.is === "condition")
      return passes(passes(constraint.when) ? constraint.then : constraint.otherwise);
    if (constraint.is === "union") {
      const { branches } = constraint;
      const first = branches.findIndex(passes);
      return first >= 0 && !(this.#reading.isExclusive(constraint) && branches.slice(first + 1).some(passes));
    }
    // The engine's own `not` stands for the other version, which gets the text and reads it as it likes.
    if (constraint.origin) return !passes(constraint.schema);
    return !this.accepts(constraint.schema, value, this.#reading.text && !asText);
  }

  #holdsOfArray(constraint: Constraint, items: unknown[], asText: boolean): boolean {
    if (constraint.is === "unique") return byKey(items).size === items.length;
    if (constraint.is !== "item" && constraint.is !== "tail" && constraint.is !== "contains") return true;
    const passes = (item: unknown): boolean => this.accepts(constraint.schema, item, asText);
    if (constraint.is === "item") return constraint.index >= items.length || passes(items[constraint.index]);
    if (constraint.is === "tail") return items.slice(constraint.from).every(passes);
    const count = items.slice(constraint.from).filter(passes).length;
    return count >= constraint.min && count <= constraint.max;
  }

  #holdsOfObject(constraint: Constraint, object: JsonObject, asText: boolean): boolean {
    switch (constraint.is) {
      case "required":
        return Object.hasOwn(object, constraint.name);
      case "property":
        return (
          !Object.hasOwn(object, constraint.name) ||
          this.accepts(constraint.schema, object[constraint.name], asText)
        );
      case "others":
        return Object.keys(object).every(
          (name) => !covers(constraint, name) || this.accepts(constraint.schema, object[name], asText),
        );
      case "names":
        return Object.keys(object).every((name) => this.accepts(constraint.schema, name));
      default:
        return true;
    }
  }
}

function sizeOf(value: unknown): Numeric {
  if (isNumeric(value)) return value;
  if (typeof value === "string") return [...value].length;
  return Array.isArray(value) ? value.length : Object.keys(value as JsonObject).length;
}

function isWithin({ end, limit, exclusive }: Only<"bound">, size: Numeric): boolean {
  if (end === "min") return exclusive ? size > limit : size >= limit;
  return exclusive ? size < limit : size <= limit;
}
