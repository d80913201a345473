import { expect, test } from "vitest";
import { Budget, OutOfWork } from "../../src/schema/budget.ts";
import { kinds, string } from "./support.ts";

/** How many steps a question that never ends is given. */
function stepsGiven(budget: Budget) {
  let steps = 0;
  const endless = () => {
    for (; ; steps += 100) budget.spend(100);
  };
  expect(() => budget.ask(endless)).toThrow(OutOfWork);
  return steps;
}

test("hard questions leave less for those that follow, but always enough for an easy one", () => {
  const budget = new Budget();
  const given = Array.from({ length: 2000 }, () => stepsGiven(budget));
  expect([given[0], given.at(-1)]).toEqual([400_000, 500]);
  expect(given.reduce((sum, steps) => sum + steps)).toBeLessThan(7_000_000);
});

test("easy questions cost the later ones nothing", () => {
  const budget = new Budget();
  for (let question = 0; question < 2000; question++) budget.ask(() => budget.spend(5000));
  expect(stepsGiven(budget)).toBe(400_000);
});

test("a listed value that cannot be checked against a new constraint is not passed", () => {
  const listed = { ...string, enum: ["a", "b"] };
  expect(kinds(listed, { ...listed, pattern: "(?i)^a$" })).toEqual(["change-undecided"]);
});
