import type { SecurityScheme } from "../contract.ts";
import { type Observation, report, type Scope } from "./scope.ts";

/** Both put a token in `Authorization`, so the token that a client holds may well go on working. */
export function isTokenSwap(before: SecurityScheme, after: SecurityScheme): boolean {
  return before.takesToken && after.takesToken;
}

export function diffScheme(outer: Scope, before: SecurityScheme, after: SecurityScheme): void {
  const { name, at } = after;
  if (!before.at || !at) return;
  const scope = { ...outer, subject: `security scheme \`${name}\``, place: `security scheme ${name}` };
  const state = (change: Omit<Observation, "rule" | "at">): void =>
    report(scope, { rule: "security-scheme-changed", at, ...change });

  if (before.mechanism !== after.mechanism) {
    return state({
      impact: isTokenSwap(before, after) ? "dangerous" : "breaking",
      says: `is now ${after.mechanism}, and was ${before.mechanism}`,
      before: before.mechanism,
      after: after.mechanism,
    });
  }
  for (const flow of before.flows.filter((flow) => !after.flows.includes(flow))) {
    state({ impact: "breaking", says: `no longer offers the \`${flow}\` flow`, before: flow });
  }
  for (const flow of after.flows.filter((flow) => !before.flows.includes(flow))) {
    state({ impact: "safe", addition: true, says: `now offers the \`${flow}\` flow`, after: flow });
  }
  for (const [field, url] of before.urls) {
    const [flow = ""] = field.split(" ");
    const moved = after.urls.get(field);
    if (moved === url || (before.flows.includes(flow) && !after.flows.includes(flow))) continue;
    const says =
      moved === undefined
        ? `no longer has a \`${field}\``
        : `has its \`${field}\` at \`${moved}\`, not \`${url}\``;
    state({ impact: "dangerous", says, before: { [field]: url }, after: moved });
  }
}
