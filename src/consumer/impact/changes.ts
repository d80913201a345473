import type { Operation } from "../../formats/format.ts";
import { withoutLines } from "../../model/api-id.ts";
import type { ChangeFact } from "../../model/change.ts";
import type { Comparison, ContractChange } from "./impact.ts";
import { namesOf } from "./names.ts";
import { renamed, type Renaming } from "./renamed-tree.ts";

/** All that a format says of two contracts. */
export interface Difference {
  format: string;
  changes: ChangeFact[];
  /** Those of both contracts. */
  operations: (Operation & { isNew?: boolean })[];
  gaps: string[];
  /** The old package, and the new one under which it was compared. */
  name?: Renaming["name"];
}

/** Each line has its own Go and Java package, and the plan rewrites the imports of those. */
const packageOption =
  /^FILE_SAME_(?:\w+_PACKAGE|\w+_NAMESPACE|OBJC_CLASS_PREFIX|PHP_CLASS_PREFIX|SWIFT_PREFIX)$/;
const addressRule = /^(?:server-base-path-changed|channel-address-changed|proto-http-binding-changed)$/;

/** Keeps what can break this consumer, in the names that its code has today. */
export function forConsumer(difference: Difference, operationIds: readonly string[] = []): Comparison {
  const { operations, gaps, name } = difference;
  const warnings = [...new Set(gaps)];
  const old = operations.filter(({ isNew }) => !isNew);
  const answers = ({ ids }: Operation, id: string): boolean =>
    ids.some((each) => each.toLowerCase() === id.toLowerCase());
  const unknown = operationIds.filter((id) => !old.some((operation) => answers(operation, id)));
  const isNarrowed = operationIds.length > 0 && unknown.length === 0;
  if (unknown.length > 0)
    warnings.push(`The pinned contract has no operation ${unknown.join(" or ")}, so every change is listed.`);
  const used = isNarrowed
    ? operations.filter((operation) => operationIds.some((id) => answers(operation, id)))
    : operations;
  const keyOf = (operation: string): string => withoutLines(operation).replace(/\{[^{}]*\}/g, "{}");
  const keys = new Set(used.map((operation) => keyOf(operation.name)));
  const asToday = (text: string): string => (name ? renamed(text, [name[1], name[0]]) : text);

  const risky = difference.changes.filter(
    ({ impact, rule }) => impact !== "safe" && !packageOption.test(rule),
  );
  const reaching = risky
    .map((change) => ({
      change,
      reached: change.operations.filter((each) => !isNarrowed || keys.has(keyOf(each))),
    }))
    // A server belongs to every operation. A message that no RPC leads to belongs to none.
    .filter(
      ({ change, reached }) =>
        reached.length > 0 ||
        (change.operations.length === 0 && !(isNarrowed && difference.format === "proto")),
    );
  const changes = reaching
    .filter(({ change }) => !isNewLineOnly(change))
    .map(({ change, reached }): ContractChange => {
      const concerned = old.filter((operation) =>
        reached.some((each) => keyOf(each) === keyOf(operation.name)),
      );
      const { rule, message, example } = change;
      return {
        rule,
        impact: change.impact === "breaking" ? "breaking" : "dangerous",
        message: name ? inOldTerms(message, asToday) : message,
        operations: reached.map(asToday),
        // It is that of the first operation.
        example: reached[0] === change.operations[0] ? example : undefined,
        names: namesOf(change, difference.format, concerned),
      };
    })
    .sort((a, b) => Number(a.impact !== "breaking") - Number(b.impact !== "breaking"));

  const moves = [
    ...reaching.flatMap(({ change }) =>
      isNewLineOnly(change) && addressRule.test(change.rule)
        ? [[String(change.before), String(change.after)]]
        : [],
    ),
    ...movedRoutes(used, difference.format === "openapi" ? operations : [], keyOf),
  ];
  return {
    state: gaps.length > 0 ? "partial" : "compared",
    changes: [...newAddresses(moves), ...changes],
    warnings,
    landmarks: used
      .filter(({ isNew }) => !isNew)
      .flatMap(({ name: route, ids }) => [...ids, ...(/ (.*)/.exec(route)?.slice(1) ?? [])]),
  };
}

/** What a thing becomes keeps its new name. Its number may be one that it was given for the comparison. */
function inOldTerms(message: string, asToday: (text: string) => string): string {
  const [, was = "", becomes = ""] = /^(.*?)( to `.*)?$/.exec(message.replace(/ \(number -?\d+\)/, "")) ?? [];
  return asToday(was) + becomes;
}

function isNewLineOnly({ rule, before, after }: ChangeFact): boolean {
  return (
    addressRule.test(rule) &&
    typeof before === "string" &&
    typeof after === "string" &&
    withoutLines(before) === withoutLines(after)
  );
}

function movedRoutes(
  used: Difference["operations"],
  all: Difference["operations"],
  keyOf: (name: string) => string,
): string[][] {
  const news = all.filter(({ isNew }) => isNew).map(({ name }) => name);
  const anonymous = (name: string): string => name.replace(/\{[^{}]*\}/g, "{}");
  const kept = new Set(news.map(anonymous));
  const heirs = new Map(news.map((name) => [keyOf(name), name]));
  return used.flatMap(({ name, isNew }) => {
    const heir = isNew || kept.has(anonymous(name)) ? undefined : heirs.get(keyOf(name));
    return heir ? [[name, heir]] : [];
  });
}

/** However many routes or channels carry the new line in their names, that is one thing to do. */
function newAddresses(moves: readonly string[][]): ContractChange[] {
  const addresses = moves.map((pair) => pair.map((text) => text.replace(/^[A-Z]+ | \(.*/g, "")));
  const [from, to] = addresses[0] ?? [];
  if (from === undefined) return [];
  const message = `Addresses carry the new line: \`${from}\` is now \`${to}\`. Only code that spells them out must change`;
  const names = [...new Set(addresses.map(([old = ""]) => old))].filter((old) => old !== "/");
  return [{ rule: "line-in-address", impact: "dangerous", message, operations: [], names }];
}
