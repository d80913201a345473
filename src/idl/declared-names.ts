import type { Element } from "./model.ts";
import { type Names, pascalCase } from "./names.ts";
import type { Warn } from "./target.ts";

/** An element's name in a scope of a target: `wish`, or else another, with a warning. */
export function claimName(
  scope: Names,
  element: Element & { namespace?: string },
  wish: string,
  warn: Warn,
): string {
  const prefix = pascalCase(element.namespace?.split(".").findLast((part) => !/^v\d/.test(part)) ?? "");
  const name = scope.claim(wish, `${prefix}${wish}`);
  if (name !== wish)
    warn(
      element.at,
      `The name \`${wish}\` is taken or reserved here, so this is called \`${name}\`.`,
      "typemux-name-clash",
    );
  return name;
}
