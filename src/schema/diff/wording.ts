import { isObject, type JsonObject, stringifyJson } from "../../model/json.ts";
import { type Constraint, flatten, select, type Side, subschemas } from "../constraints.ts";
import { keyOf } from "../values.ts";
import { both, type Edit, type Shapes } from "./edit.ts";
import { outlineOf } from "./outline.ts";
import { code, list, literal } from "./words.ts";

/** In characters, for both versions. More would bury the message. */
const longestOutlines = 140;

/** What to say and to record of the constraints that only one version has. */
export function wording(edited: Shapes): Pick<Edit, "describe" | "before" | "after"> {
  const stated = both((side) => statements(edited[side]));
  const words = (side: Side): string =>
    list(
      stated[side].map(({ keyword, value }) =>
        value === undefined ? code(keyword) : code(`${keyword}: ${show(value)}`),
      ),
    );
  const [before, after] = [stated.old[0], stated.new[0]];
  const describe = (subject: string): string => {
    if (!before) return `${subject} now has ${words("new")}`;
    if (!after) return `${subject} no longer has ${words("old")}`;
    if (words("old") === words("new")) {
      const [from = "", to = ""] = [before, after].map(({ outline }) => stringifyJson(outline ?? null));
      const isShown = after.keyword === "not" && from !== to && (from + to).length <= longestOutlines;
      return `${words("new")} of ${subject} changed${isShown ? ` from ${code(from)} to ${code(to)}` : ""}`;
    }
    const simple = stated.old.length + stated.new.length === 2 && before.keyword === after.keyword;
    if (!simple || before.value === undefined || after.value === undefined)
      return `${subject} has ${words("new")} instead of ${words("old")}`;
    return `${code(after.keyword)} of ${subject} changed from ${code(show(before.value))} to ${code(show(after.value))}`;
  };
  const recorded = both((side) =>
    stated[side].length > 0
      ? Object.fromEntries(
          stated[side].map(({ keyword, value, outline }) => [keyword, value ?? outline ?? true]),
        )
      : undefined,
  );
  return { describe, before: recorded.old, after: recorded.new };
}

const show = (value: unknown): string => (typeof value === "string" ? value : literal(value).slice(1, -1));

interface Stated {
  keyword: string;
  value?: unknown;
  /** In place of a subschema, so that two edits inside one have two fingerprints. */
  outline?: unknown;
}

/** Constraints as their author wrote them. */
function statements(constraints: readonly Constraint[]): Stated[] {
  const stated = constraints.flatMap((constraint): Stated[] => {
    const { keyword = constraint.is, owner } = constraint.origin ?? {};
    const value = isObject(owner?.value) ? owner.value[keyword] : undefined;
    if (constraint.is === "bound" && constraint.exclusive) {
      return [
        {
          keyword: constraint.end === "min" ? "exclusiveMinimum" : "exclusiveMaximum",
          value: constraint.limit,
        },
      ];
    }
    if (constraint.is === "enum")
      return [{ keyword, value: keyword === "const" ? value : [...constraint.values.values()] }];
    if (constraint.is === "others" && constraint.matching !== undefined)
      return [{ keyword, value: constraint.matching }];
    if (constraint.is === "contains") {
      const counts = ["minContains", "maxContains"].map((name) => ({
        keyword: name,
        value: (owner?.value as JsonObject | undefined)?.[name],
      }));
      return [
        { keyword, outline: outlineOf(constraint) },
        ...counts.filter((count) => count.value !== undefined),
      ];
    }
    if (constraint.is === "condition" && keyword.startsWith("dependen")) {
      const [trigger, needed] = [constraint.when, constraint.then].map((part) =>
        select(flatten(part), "required").map(({ name }) => name),
      );
      return [
        { keyword, value: constraint.then.written ? trigger?.[0] : { [String(trigger?.[0])]: needed } },
      ];
    }
    const holdsSchema = subschemas(constraint).length > 0 && typeof value !== "boolean";
    return [holdsSchema ? { keyword, outline: outlineOf(constraint) } : { keyword, value }];
  });
  return [...new Map(stated.map((each) => [keyOf([each.keyword, each.value]), each])).values()];
}
