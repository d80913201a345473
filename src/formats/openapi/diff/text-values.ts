// What holds of a parameter or a form field because it is text, beyond what the schema engine knows.
import type { Located } from "../../../model/json.ts";
import type { SchemaDifference } from "../../../schema/types.ts";
import { itemsOf, keywordOf, kindsOf } from "../read/shape.ts";
import type { Spec } from "../read/spec.ts";
import { compareSchemas, type Observation, report, type Scope } from "./scope.ts";

/** String, number, boolean, object, array and null. */
const typeCount = 6;

/** Every text is a string, so a value with no type and a string are the same. */
export function showsInText({ rule, before, after }: SchemaDifference): boolean {
  if (!/-type-(narrowed|widened)$/.test(rule) || !Array.isArray(before) || !Array.isArray(after)) return true;
  const isAny = (types: unknown[]): boolean => types.length === typeCount;
  return !((isAny(before) && after.includes("string")) || (isAny(after) && before.includes("string")));
}

/** Whether a client that sent a single value now meets a list that may have one item. */
export function becameList(scope: Scope, before: Located | undefined, after: Located | undefined): boolean {
  const { comparison, client } = scope;
  const oldKinds = kindsOf(comparison.before, before);
  return (
    client === "sends" &&
    oldKinds.includes("scalar") &&
    !oldKinds.includes("object") &&
    kindsOf(comparison.after, after).join() === "array" &&
    mayHoldOne(comparison.after, after)
  );
}

function mayHoldOne(spec: Spec, list: Located | undefined): boolean {
  const limit = (keyword: string): number => {
    const written = keywordOf(spec, list, keyword)?.value;
    return typeof written === "number" ? written : 1;
  };
  return itemsOf(spec, list) !== undefined && limit("minItems") <= 1 && limit("maxItems") >= 1;
}

/** Compares a value with the list that took its place, and with that list's lone item. */
export function diffWithList(
  scope: Scope,
  before: Located | undefined,
  list: Located,
  place: Pick<Observation, "rule" | "at">,
): void {
  const says = "now takes a list, of which the single value is one item";
  report(scope, { ...place, impact: "safe", addition: true, says, after: "list" });
  const spec = scope.comparison.after;
  const anyOf = [itemsOf(spec, list) as Located, list].map((schema) => spec.adopt(schema));
  const isListItself = ({ rule, path }: SchemaDifference): boolean =>
    path === "" && rule.endsWith("type-widened");
  compareSchemas(
    scope,
    before,
    { ...list, value: { anyOf } },
    "text",
    (each) => showsInText(each) && !isListItself(each),
  );
}
