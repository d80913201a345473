import type { Operation } from "../../formats/format.ts";
import type { ChangeFact } from "../../model/change.ts";

/** What a consumer's code may call the thing that a change is about. `concerned` are its old operations. */
export function namesOf(change: ChangeFact, format: string, concerned: readonly Operation[]): string[] {
  const { rule, message, place, before, after } = change;
  const quoted = [...message.matchAll(/`([^`]+)`/g)].map(([, name = ""]) => name);
  const lastOf = (path: string | undefined): string[] => /[A-Za-z_][\w-]*(?=\W*$)/.exec(path ?? "") ?? [];
  const ofOperations = concerned.flatMap(({ name, ids }) => [
    ...ids.slice(0, 1),
    ...(/^[A-Z]+ (\S+)$/.exec(name)?.slice(1) ?? []),
  ]);

  if (format === "proto") {
    const file = quoted.find((name) => name.endsWith(".proto"));
    if (file && /^(FILE|PACKAGE)_/.test(rule))
      return lastOf(file.replace(/\.proto$/, "")).flatMap((stem) => [
        `/${stem}.proto`,
        `${stem}_pb2`,
        `${stem}_pb`,
      ]);
    const oldName = /_SAME_NAME$/.test(rule) ? /\w+/.exec(String(before)) : undefined;
    const route = rule.startsWith("proto-http-") ? /\/\S*/.exec(String(before)) : undefined;
    return [...(route ?? oldName ?? lastOf(place))];
  }
  if (/^(operation|callback|channel|schema)-/.test(rule) && ofOperations.length > 0) return ofOperations;
  const lost = /enum/.test(rule)
    ? [before].flat().filter((value) => typeof value === "string" && ![after].flat().includes(value))
    : [];
  if (lost.length > 0) return lost.map(String);
  // Media types, statuses and routes say where the change is, and not what it is about.
  const own = lastOf(quoted.find((name) => /^[A-Za-z_$][\w$.[\]():-]*$/.test(name)));
  // What is newly asked for is in no line yet: the calls must be looked at.
  const isDemand = /^request-.*required|required.*-added/.test(rule);
  return [...new Set([...own, ...(isDemand || own.length === 0 ? ofOperations : [])])];
}
