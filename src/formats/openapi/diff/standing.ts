// What an operation says of itself: its id, its stability, and whether it is on its way out.
import { hasPassed } from "../../../model/days.ts";
import { child, type Located } from "../../../model/json.ts";
import type { Endpoint } from "../contract.ts";
import { fieldOr, flag, scalarText, valueOf } from "../read/spec.ts";
import { report, type Scope } from "./scope.ts";

const levels = ["draft", "alpha", "beta", "stable"];

/** An extension of the operation, or else of its path item. */
function extension({ at, shared }: Endpoint, name: string): Located | undefined {
  return child(at, name) ?? shared.get(name);
}

function stabilityOf(endpoint: Endpoint): string {
  const level = extension(endpoint, "x-stability-level")?.value;
  return typeof level === "string" && levels.includes(level) ? level : "stable";
}

/** The day on which a deprecated operation may go, as YYYY-MM-DD. */
function sunsetOf(endpoint: Endpoint): string | undefined {
  const written = flag(endpoint.at, "deprecated") ? extension(endpoint, "x-sunset")?.value : undefined;
  const day = typeof written === "string" ? /^\d{4}-\d\d-\d\d(?=$|[Tt ])/.exec(written)?.[0] : undefined;
  return day !== undefined && !Number.isNaN(Date.parse(day)) ? day : undefined;
}

export function instability(baseline: Endpoint): string | undefined {
  const level = stabilityOf(baseline);
  return level === "draft" || level === "alpha" ? `its \`x-stability-level\` is ${level}` : undefined;
}

export function passedSunset(baseline: Endpoint, today: string): string | undefined {
  const sunset = sunsetOf(baseline);
  return hasPassed(sunset, today) ? `it is deprecated, and its sunset on ${sunset} has passed` : undefined;
}

export function diffStanding(outer: Scope, before: Endpoint, after: Endpoint): void {
  const scope = { ...outer, subject: outer.subject || "the operation" };
  diffId(scope, before, after);
  diffDeprecation(scope, before, after);
  const [was, is] = [stabilityOf(before), stabilityOf(after)];
  if (was === is) return;
  report(scope, {
    rule: "operation-stability-changed",
    impact: levels.indexOf(is) < levels.indexOf(was) ? "dangerous" : "safe",
    says: `is now ${is}, and was ${was}`,
    at: extension(after, "x-stability-level") ?? after.at,
    before: was,
    after: is,
  });
}

function diffId(scope: Scope, before: Endpoint, after: Endpoint): void {
  const [was, is] = [before, after].map(({ at }) => scalarText(valueOf(at, "operationId")));
  if (was === is) return;
  const old = was === undefined ? "" : `, not \`${was}\``;
  report(scope, {
    rule: "operation-id-changed",
    impact: was === undefined ? "safe" : "dangerous",
    says: is === undefined ? `no longer has the id \`${was}\`` : `now has the id \`${is}\`${old}`,
    at: fieldOr(after.at, "operationId"),
    before: was,
    after: is,
  });
}

function diffDeprecation(scope: Scope, before: Endpoint, after: Endpoint): void {
  const [was, is] = [flag(before.at, "deprecated"), flag(after.at, "deprecated")];
  const [oldSunset, sunset] = [sunsetOf(before), sunsetOf(after)];
  if (was === is && oldSunset === sunset) return;
  // An earlier sunset would let the next change remove the operation before the day that clients were told.
  const hastened = sunset !== undefined && sunset < (oldSunset ?? scope.comparison.today);
  const when = sunset === undefined ? "no sunset date" : `its sunset on ${sunset}`;
  const says = was
    ? `now has ${when}${oldSunset === undefined ? "" : `, not ${oldSunset}`}`
    : `is now deprecated, with ${when}`;
  report(scope, {
    rule: "operation-deprecation-changed",
    impact: hastened ? "dangerous" : "safe",
    says: is ? says : "is no longer deprecated",
    at: (was ? extension(after, "x-sunset") : child(after.at, "deprecated")) ?? after.at,
    before: oldSunset ?? was,
    after: sunset ?? is,
  });
}
