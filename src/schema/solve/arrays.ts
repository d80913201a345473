import { remember } from "../../model/memo.ts";
import { type Only, type Schema, schemaOf, select, sizeRange } from "../constraints.ts";
import { itemSchemas, tupleLength } from "../members.ts";
import { byKey } from "../values.ts";
import { failing, found, none, type Outcome, type Task, unknown } from "./outcome.ts";

const maxItems = 5000;
const notFound = unknown("no array was found that tells them apart");

/** What the items that `contains` does not count look like. It is the schema's own negation, so it presumes nothing. */
const uncounted = ({ schema, origin }: Only<"contains">): Schema =>
  remember(negations, schema, () => schemaOf({ is: "not", schema, origin }));
const negations = new WeakMap<Schema, Schema>();

/** Builds the shortest array that it can. The caller checks it against the constraints. */
export function buildArray(task: Task): Outcome {
  const { constraints, hint } = task;
  const counts = select(constraints, "contains");
  const unique = select(constraints, "unique").length > 0;
  const repeats = select(failing(constraints), "unique").length > 0;
  const tuple = tupleLength(constraints);
  const range = sizeRange(constraints, "items");
  const min = Math.max(
    range.min,
    repeats ? 2 : 0,
    ...counts.map((count) => (count.min > 0 ? count.from + count.min : 0)),
  );
  if (min > range.max || (unique && repeats) || counts.some((count) => count.min > count.max)) return none;

  const baseAt = (index: number): Schema[] => [
    ...itemSchemas(constraints, index),
    ...counts.filter(({ from, max }) => max === 0 && from <= index).map(uncounted),
  ];
  const isImpossible = (schemas: Schema[]): boolean => task.solve(schemas, hint).is === "none";
  const positions = Array.from({ length: Math.min(tuple + 1, range.max) }, (_, index) => index);
  const blocked = positions.find((index) => isImpossible(baseAt(index)));
  const max = blocked ?? range.max;
  /** How many of the first `length` items pass a test. All that follow the tuple are alike. */
  const countOf = (length: number, test: (index: number) => boolean): number =>
    positions.reduce(
      (sum, index) => (index < length && test(index) ? sum + (index === tuple ? length - tuple : 1) : sum),
      0,
    );
  const isUnmeetable = (count: Only<"contains">): boolean =>
    countOf(max, (index) => index >= count.from && !isImpossible([...baseAt(index), count.schema])) <
      count.min ||
    countOf(min, (index) => index >= count.from && isImpossible([...baseAt(index), uncounted(count)])) >
      count.max ||
    counts.some(
      (cap) =>
        cap.max < count.min &&
        cap.from <= count.from &&
        positions.every((index) => isImpossible([...baseAt(index), count.schema, uncounted(cap)])),
    );
  if (min > max || counts.some(isUnmeetable)) return none;
  if (min > maxItems) return unknown("only a very long array could tell them apart");

  const slots = Array.from({ length: min }, (_, index) => baseAt(index));
  const doubt = meetCounts(task, slots, baseAt, Math.min(max, tuple + min + counts.length + 1));
  if (doubt) return doubt;
  if (!repeats) return fill(task, slots, unique, tuple === 0 && counts.length === 0);
  while (slots.length < Math.min(max, tuple + 2) && !findTwins(task, slots)) slots.push(baseAt(slots.length));
  const twins = findTwins(task, slots);
  if (!twins) return notFound;
  return fill(
    task,
    slots.map((slot, index) => (twins.includes(index) ? twins.flatMap((twin) => slots[twin] ?? []) : slot)),
    false,
    false,
  );
}

/** Gives each `contains` the first items that can take it, and keeps the rest from counting where there is a most. */
function meetCounts(
  task: Task,
  slots: Schema[][],
  baseAt: (index: number) => Schema[],
  limit: number,
): Outcome | undefined {
  const counts = select(task.constraints, "contains");
  let doubt = notFound;
  const take = (index: number, schema: Schema): boolean => {
    const slot = [...(slots[index] ?? baseAt(index)), schema];
    const outcome = task.solve(slot, task.hint);
    if (outcome.is === "unknown") doubt = outcome;
    if (outcome.is !== "found") return false;
    while (slots.length < index) slots.push(baseAt(slots.length));
    slots[index] = slot;
    return true;
  };
  for (const { from, schema, min } of counts) {
    let wanted = min;
    for (let index = from; index < limit && wanted > 0; index++) if (take(index, schema)) wanted--;
    if (wanted > 0) return doubt;
  }
  for (const cap of counts.filter(({ max }) => max < slots.length)) {
    for (let index = cap.from; index < slots.length; index++) take(index, uncounted(cap));
  }
  return undefined;
}

function findTwins(task: Task, slots: Schema[][]): [number, number] | undefined {
  for (const [second, slot] of slots.entries()) {
    const first = slots.findIndex(
      (other, index) => index < second && task.solve([...other, ...slot], task.hint).is === "found",
    );
    if (first >= 0) return [first, second];
  }
  return undefined;
}

/** Where all slots are `alike`, running out of distinct values proves that there is no such array. */
function fill(task: Task, slots: Schema[][], unique: boolean, alike: boolean): Outcome {
  const items: unknown[] = [];
  for (const slot of slots) {
    const distinct =
      unique && items.length > 0
        ? [schemaOf({ is: "fails", constraint: { is: "enum", values: byKey(items) } })]
        : [];
    const outcome = task.solve([...slot, ...distinct], task.hint);
    if (outcome.is !== "found") return outcome.is === "none" && !alike ? notFound : outcome;
    items.push(outcome.value);
  }
  return found(items);
}
